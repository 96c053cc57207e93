#pragma once

#include "accel/mesh.h"
#include "accel/shapes/shape.h"

namespace kaustik::radiosity {

/// Triangles that stand in for any analytic shape, in its own space, with the maps between the two. Rays still meet
/// the shape itself.
class ShapeMesh {
public:
    /// Lays a grid of 2^levels cells a side over the square of `Shape::sample`.
    ShapeMesh(const Shape& shape, int levels);

    const Mesh& mesh() const { return mesh_; }

    /// The point of the shape above a point of a triangle.
    SurfacePoint surface(uint32_t triangle, float u, float v) const;

    /// The nearest point of the triangles to one of the shape; sets `primitive`, `u` and `v`.
    Hit nearest(const Vec3& point) const;

private:
    void add_cells(const Vec2& corner, float side, int levels);
    void add_triangle(const std::array<Vec2, 3>& square);
    void search(size_t box, const SurfacePoint& point, Hit& best) const;

    const Shape* shape_;
    Mesh mesh_;
    std::vector<Box3> boxes_;  // a binary heap, whose second half holds one for each triangle
};

}  // namespace kaustik::radiosity
