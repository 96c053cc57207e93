#pragma once

#include <span>

#include "accel/geometry/mesh.h"

namespace kaustik {

/// A face of four or more corners, stored as a fan of consecutive triangles: (0, 1, 2), (0, 2, 3) and so on.
struct Fan {
    uint32_t first_triangle, corner_count;
};

/// Cuts anew those faces that their fan does not cover exactly, with their corner values. A face that is not flat is
/// judged as seen along its mean normal.
void retriangulate_concave(Mesh& mesh, std::span<const Fan> fans);

}  // namespace kaustik
