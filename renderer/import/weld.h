#pragma once

#include <vector>

#include "accel/mesh.h"

namespace kaustik {

/// The mesh's triangles, with each vertex replaced by the first one at the same position.
std::vector<Triangle> welded_triangles(const Mesh& mesh);

}  // namespace kaustik
