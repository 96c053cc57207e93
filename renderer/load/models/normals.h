#pragma once

#include <vector>

#include "accel/geometry/mesh.h"

namespace kaustik {

/// How much a triangle counts at a vertex: by its angle there (Thürmer and Wüthrich 1998), or by its area.
enum class NormalWeight { angle, area };

/// Replaces the normals. Edges that bend by more than `crease_degrees` stay sharp. Equal positions count as one vertex.
void compute_normals(Mesh& mesh, NormalWeight weight, float crease_degrees);

/// Gives new normals to the triangles whose group is not 0, shared by those of a group that share a vertex.
void smooth_by_groups(Mesh& mesh, const std::vector<uint32_t>& group_of_triangle);

}  // namespace kaustik
