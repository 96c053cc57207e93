#pragma once

#include <vector>

#include "accel/geometry/mesh.h"

namespace kaustik {

/// The mesh's triangles, with each vertex replaced by the first one at the same position.
std::vector<Triangle> welded_triangles(const Mesh& mesh);

/// Keeps each position once, in a mesh that has no other values at its vertices.
void weld_positions(Mesh& mesh);

}  // namespace kaustik
