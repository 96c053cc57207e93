#pragma once

#include "renderer/load/foreign/shared/draft.h"

namespace kaustik::foreign {

// Shapes and cameras in our terms. Each function that makes a shape gives null, with a warning, for one with no area.

/// The matrix that takes the three axes and the origin to these.
Matrix from_axes(const Vec3d& x, const Vec3d& y, const Vec3d& z, const Vec3d& origin = Vec3d(0));
Matrix translation(const Vec3d& offset);
Matrix scaling(const Vec3d& factors);
/// By the right-hand rule.
Matrix rotation(const Vec3d& axis, double degrees, const Location& at);
/// With z toward the target, y upwards, and x = y × z.
Matrix looking(const Vec3d& eye, const Vec3d& target, const Vec3d& up, const Location& at);
Vec3d moved_vector(const Vec3d& v, const Matrix& matrix);

/// The value of the step "matrix".
Value matrix_rows(const Matrix& matrix);
/// As a list of steps.
Value transform_steps(const Matrix& matrix);
/// The steps of its turning and mirroring alone.
Value orientation_steps(const Matrix& matrix);

Value placed(Value shape, const Matrix& to_world, Draft& draft, const Node& origin);
Value flipped(Value shape, bool flip);

/// It faces along `edge_u` × `edge_v`. It is moved into the world, so the transform may flatten the axis that it faces.
Value quad_shape(const Vec3d& corner, const Vec3d& edge_u, const Vec3d& edge_v, const Matrix& to_world, Draft& draft,
                 const Node& origin);
/// About the origin. u runs anticlockwise about z from +x, and v from −z to +z.
Value sphere_shape(double radius, const Matrix& to_world, Draft& draft, const Node& origin);
/// About z, from 0 to 1, with a radius of 1. u is as on a sphere, and v is z.
Value cylinder_shape(bool caps, const Matrix& to_world, Draft& draft, const Node& origin);

/// Triangles as flat lists of numbers.
struct RawMesh {
    std::vector<double> points, normals, uvs, faces;

    struct Vertex {
        Vec3d point, normal;
        Imath::V2d uv;
    };
    /// Adds a sheet of cells that faces along ∂s × ∂t, for s and t from 0 to 1. Zero normals leave it flat.
    void add_grid(int columns, int rows, const std::function<Vertex(double s, double t)>& at);
};

/// A small mesh is written out in the description, and a large one becomes a PLY file in memory.
Value mesh_shape(const RawMesh& mesh, Draft& draft, const Node& origin);

/// Where u and v grow on a face of the cube from −1 to 1.
struct CubeFace {
    Vec3d normal, along_u, along_v;
};
RawMesh cube_mesh(std::span<const CubeFace> faces);

/// The cells around a full circle of a curved shape that has to be meshed.
inline constexpr int cells_around = 256;

/// The keys that put a camera at the origin of `to_world`. The three directions are in that space.
Value camera_keys(const char* type, const Matrix& to_world, const Vec3d& forward, const Vec3d& right,
                  const Vec3d& up = {0, 1, 0});

}  // namespace kaustik::foreign
