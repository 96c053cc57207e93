#pragma once

#include "accel/geometry/mesh.h"
#include "accel/shapes/meshing/curve.h"

namespace kaustik {

// Each has exact normals, the unit square as uv, and `steps` cells along each span.

/// A tensor-product patch, given as the curve along v of each Bézier point along u. It faces along ∂u × ∂v.
Mesh patch_mesh(std::span<const Curve> columns, int degree_along_u, const Imath::V2i& steps);

/// Turns a curve of (radius, height, 0) about the y axis. It faces outwards where the curve rises.
Mesh revolution_mesh(const Curve& profile, int steps, int sides);

/// A circle swept along a curve without twisting. The `radii` are spread evenly along it.
Mesh tube_mesh(const Curve& path, std::span<const double> radii, int steps, int sides, bool capped);

}  // namespace kaustik
