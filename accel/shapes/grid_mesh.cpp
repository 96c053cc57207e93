#include "accel/shapes/grid_mesh.h"

namespace kaustik {

void add_grid(Mesh& mesh, int columns, int rows, uint32_t slot, const std::function<GridVertex(int, int)>& vertex) {
    const auto first = uint32_t(mesh.positions.size()), stride = uint32_t(columns + 1);
    for (int row = 0; row <= rows; ++row)
        for (int column = 0; column <= columns; ++column) {
            const GridVertex made = vertex(column, row);
            mesh.positions.push_back(made.position);
            mesh.normals.values.push_back(made.normal);
            mesh.uvs.values.push_back(made.uv);
        }
    const std::vector<Vec3>& p = mesh.positions;
    for (int row = 0; row < rows; ++row)
        for (int column = 0; column < columns; ++column) {
            const uint32_t low = first + row * stride + column, high = low + stride;
            for (const Triangle& t : {Triangle{low, low + 1, high + 1}, Triangle{low, high + 1, high}})
                if (p[t[0]] != p[t[1]] && p[t[1]] != p[t[2]] && p[t[2]] != p[t[0]]) mesh.triangles.push_back(t);
        }
    mesh.material_slots.resize(mesh.triangles.size(), slot);
}

}  // namespace kaustik
