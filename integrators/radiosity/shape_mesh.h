#pragma once

#include "accel/shapes/triangle_tree.h"

namespace kaustik::radiosity {

/// Triangles that stand in for any analytic shape, in its own space, with the maps between the two. Rays still meet
/// the shape itself.
class ShapeMesh {
public:
    /// The arguments are as for `Shape::tessellate`.
    ShapeMesh(const Shape& shape, int detail, const Box3& region)
        : shape_(&shape), tree_(shape.tessellate(detail, region)) {}

    const Mesh& mesh() const { return tree_.mesh(); }
    uint32_t part_of(uint32_t triangle) const { return mesh().material_slot(triangle); }

    /// The point of the shape above a point of a triangle.
    SurfacePoint surface(uint32_t triangle, float u, float v) const;

    /// The nearest point of the triangles to one of a part of the shape; sets `primitive`, `u` and `v`. `t` is infinite
    /// if there is none.
    Hit nearest(const Vec3& point, uint32_t part) const;

private:
    const Shape* shape_;
    TriangleTree tree_;
};

}  // namespace kaustik::radiosity
