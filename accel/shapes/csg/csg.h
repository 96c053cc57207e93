#pragma once

#include <memory>

#include "accel/geometry/motion.h"
#include "accel/geometry/transform.h"
#include "accel/shapes/triangle_tree.h"

namespace kaustik {

enum class CsgOperation { unite, intersect, subtract };

/// A solid, or else an operation on one or more others. A subtraction takes all the rest from the first.
struct CsgRecipe {
    CsgOperation operation = CsgOperation::unite;
    std::vector<CsgRecipe> children;
    std::shared_ptr<const Solid> solid;
    Matrix to_whole;          // places the solid
    uint32_t first_slot = 0;  // is added to the solid's material slots
};

/// The least that a transform stretches any direction by.
double least_stretch(const Matrix& matrix);

/// Solids combined by merging the intervals that a ray spends in each (Roth 1982). Its parts are those of all the
/// solids in turn. Faces that coincide within rounding leave neither a skin nor a seam.
class Csg final : public Shape {
public:
    /// Only one that is `finite` can be used as a shape.
    enum class Extent { nothing, finite, without_end };

    explicit Csg(const CsgRecipe& recipe);
    Extent extent() const { return extent_; }

    Box3 bounds() const override { return bounds_; }
    bool is_closed() const override { return !bounds_.isEmpty(); }
    uint32_t part_count() const override { return part_count_; }
    uint32_t material_slot(uint32_t part) const override;
    ShapeHit intersect(const Ray& ray) const override;
    SurfacePoint surface(const Vec3& near, uint32_t part) const override;
    SurfaceCoordinates coordinates(const Vec3& near, uint32_t part) const override;
    SurfacePoint sample(const Vec2& u, uint32_t part) const override;
    float area(const Vec3& normal, uint32_t part) const override;
    Mesh tessellate(int detail, const Box3& region) const override;

    /// Whether a point of a part is on the surface of the whole, and not cut away.
    bool keeps(const SurfacePoint& point, uint32_t part) const;

private:
    class Trimmer;
    static constexpr uint32_t none = UINT32_MAX;

    struct Leaf {
        std::shared_ptr<const Solid> solid;
        std::shared_ptr<const Shape> face;  // the solid, or as much of a plane as matters
        Matrix to_whole, to_solid;
        Pose pose;
        double stretch;  // the least of `to_whole`
        bool transformed;
        bool reversed;  // it is subtracted, so its surface faces inwards
        uint32_t first_part, first_slot, node;

        float size() const { return max_component(pose.place(face->bounds()).size()); }
        SurfacePoint place(const SurfacePoint& local) const;
        double distance(const Vec3d& point) const {
            return transformed ? solid->distance(point * to_solid) * stretch : solid->distance(point);
        }
    };

    struct Node {
        Box3 box;
        CsgOperation operation = CsgOperation::unite;
        uint32_t first = none, second = none, parent = none, leaf = none;
    };

    uint32_t add(const CsgRecipe& recipe, bool reversed);
    uint32_t add_balanced(CsgOperation operation, std::vector<uint32_t> members);
    uint32_t add_pair(CsgOperation operation, uint32_t first, uint32_t second);
    void fit_bounds();
    double farthest(const Imath::Box3d& box, int axis, double way) const;

    const Leaf& leaf_of(uint32_t part) const;
    void add_crossings(uint32_t index, const Line& line, const BoxProbe& probe, Crossings& crossings) const;
    bool coincide(const Line& line, const Crossing& first, const Crossing& second) const;

    /// Never more than the true distance, and negative inside. Above `enough`, any value that is no less will do.
    double distance(uint32_t index, const Vec3d& point, double enough = endless) const;
    /// How far a point of a leaf's surface is from being cut away; negative if it is.
    double margin(const Leaf& leaf, const Vec3d& point) const;
    bool contains(uint32_t index, const Leaf& own, bool in_own, const Vec3d& for_earlier, const Vec3d& for_later) const;

    std::vector<Leaf> leaves_;
    std::vector<Node> nodes_;
    uint32_t part_count_ = 0, root_ = 0;
    Box3 bounds_;
    float size_ = 0;
    Extent extent_ = Extent::finite;
};

}  // namespace kaustik
