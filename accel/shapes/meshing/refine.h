#pragma once

#include <functional>

#include "accel/geometry/mesh.h"

namespace kaustik {

/// Across a triangle's front, and as long as its area.
Vec3d area_vector(const std::array<Vec3, 3>& corners);
/// Whether the areas of its faces, taken as vectors, cancel, as those of a closed mesh do.
bool seems_closed(const Mesh& mesh);
/// Of a closed mesh; negative if it is inside out.
double signed_volume(const Mesh& mesh);
/// The winding and the normals.
void reverse_sides(Mesh& mesh);

/// The same surface with three vertices for each triangle, each with a normal and a uv, and a slot for each triangle.
Mesh separate_triangles(const Mesh& mesh);

// These two need normals, uvs and any colours that are indexed as the positions are, and a slot for each triangle.

/// Adds a vertex at a share of the way from one to another.
uint32_t add_between(Mesh& mesh, uint32_t from, uint32_t to, float share);

/// Halves edges for as long as `splits` asks for it. If its answer depends on the two ends alone, in either order, then
/// neighbours agree and no T-junction arises. Gives up, and returns false, when there are more than `most` triangles.
bool refine(Mesh& mesh, const std::function<bool(const Vec3& a, const Vec3& b, uint32_t slot)>& splits,
            size_t most = SIZE_MAX);

}  // namespace kaustik
