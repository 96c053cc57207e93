#pragma once

#include "accel/shapes/triangle_tree.h"

namespace kaustik {

/// What a closed mesh winds around. Its parts are the triangles.
class MeshSolid final : public Solid {
public:
    /// One that is inside out is turned.
    explicit MeshSolid(Mesh closed);

    Box3 bounds() const override { return bounds_; }
    uint32_t part_count() const override { return uint32_t(mesh().triangles.size()); }
    uint32_t material_slot(uint32_t part) const override { return mesh().material_slot(part); }
    SurfacePoint surface(const Vec3& near, uint32_t part) const override;
    SurfaceCoordinates coordinates(const Vec3& near, uint32_t part) const override;
    SurfacePoint sample(const Vec2& u, uint32_t part) const override;
    float area(const Vec3& normal, uint32_t part) const override;
    Mesh tessellate(int detail, const Box3& region) const override;
    void add_crossings(const Line& line, Crossings& crossings) const override;
    double distance(const Vec3d& point) const override;

private:
    const Mesh& mesh() const { return tree_.mesh(); }

    TriangleTree tree_;
    Box3 bounds_;
    bool is_box_;  // the commonest case, whose distance has a closed form
};

}  // namespace kaustik
