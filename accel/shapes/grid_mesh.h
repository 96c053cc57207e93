#pragma once

#include <functional>

#include "accel/geometry/mesh.h"

namespace kaustik {

struct GridVertex {
    Vec3 position, normal;
    Vec2 uv;
};

/// Adds a sheet of cells to a mesh that holds only such sheets. Its front is where columns run right and rows up.
/// Triangles with two equal corners, as at a pole, are left out.
void add_grid(Mesh& mesh, int columns, int rows, uint32_t slot,
              const std::function<GridVertex(int column, int row)>& vertex);

}  // namespace kaustik
