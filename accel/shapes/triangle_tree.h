#pragma once

#include <functional>

#include "accel/shapes/solid.h"

namespace kaustik {

/// A line that is ready to be tested against many boxes.
class BoxProbe {
public:
    /// Only the points from t = `from` to `to` count.
    explicit BoxProbe(const Line& line, double from = -endless, double to = endless)
        : origin_(line.origin), inverse_(Vec3d(1) / line.direction), from_(from), to_(to) {}

    bool meets(const Box3& box) const {
        double enter = from_, leave = to_;
        for (int i = 0; i < 3; ++i) {
            // A line that lies in a face gives NaN, which these calls drop.
            enter = std::max(enter, ((inverse_[i] < 0 ? box.max : box.min)[i] - origin_[i]) * inverse_[i]);
            leave = std::min(leave, ((inverse_[i] < 0 ? box.min : box.max)[i] - origin_[i]) * inverse_[i]);
        }
        return enter <= leave * (1 + std::copysign(1e-12, leave));
    }

private:
    Vec3d origin_, inverse_;
    double from_, to_;
};

/// The square of the distance to a box; 0 inside.
double distance2_to_box(const Box3& box, const Vec3d& point);

/// Negative inside.
double signed_distance_to_box(const Box3& box, const Vec3d& point);

/// The weights of the second and third corners at a triangle's point that is nearest to another.
Vec2d nearest_weights(const std::array<Vec3, 3>& corners, const Vec3d& point);

/// A mesh, with the two queries that accelerators lack: the nearest triangle, and all that a line may cross.
class TriangleTree {
public:
    explicit TriangleTree(Mesh mesh);

    const Mesh& mesh() const { return mesh_; }

    struct Nearest {
        double distance2 = endless;
        uint32_t triangle = 0;
        Vec2d weights{0};
    };
    /// Among the triangles that `accepts`, if it is given.
    Nearest nearest(const Vec3d& point, const std::function<bool(uint32_t triangle)>& accepts = {}) const;

    template <class Visit>
    void for_each_along(const BoxProbe& line, const Visit& visit, uint32_t index = 0) const {
        const Node& node = nodes_[index];
        if (!line.meets(node.box)) return;
        if (node.second == 0)
            for (uint32_t i = node.begin; i < node.end; ++i) visit(order_[i]);
        else
            for (const uint32_t child : {index + 1, node.second}) for_each_along(line, visit, child);
    }

private:
    struct Node {
        Box3 box;
        uint32_t begin, end;  // in `order_`
        uint32_t second = 0;  // child; the first follows its parent. 0 for a leaf
    };

    uint32_t build(uint32_t begin, uint32_t end, const std::vector<Box3>& boxes);
    void search(uint32_t index, const Vec3d& point, const std::function<bool(uint32_t)>& accepts, Nearest& best) const;

    Mesh mesh_;
    std::vector<uint32_t> order_;
    std::vector<Node> nodes_;
};

}  // namespace kaustik
