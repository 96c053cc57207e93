#include "renderer/load/models/weld.h"

#include <bit>

#include "accel/math/random.h"

namespace kaustik {
namespace {

constexpr uint32_t vacant = ~0u;

}  // namespace

std::vector<Triangle> welded_triangles(const Mesh& mesh) {
    std::vector<uint32_t> table(std::bit_ceil(2 * mesh.positions.size()), vacant);  // open addressing
    std::vector<uint32_t> first_equal(mesh.positions.size());
    for (uint32_t vertex = 0; vertex < first_equal.size(); ++vertex) {
        const Vec3& position = mesh.positions[vertex];
        uint64_t hash = 0;
        // Adding zero turns -0 into +0.
        for (int axis = 0; axis < 3; ++axis) hash = hash_combine(hash, std::bit_cast<uint32_t>(position[axis] + 0.f));
        size_t slot = hash & (table.size() - 1);
        while (table[slot] != vacant && mesh.positions[table[slot]] != position) slot = (slot + 1) & (table.size() - 1);
        if (table[slot] == vacant) table[slot] = vertex;
        first_equal[vertex] = table[slot];
    }
    std::vector<Triangle> triangles = mesh.triangles;
    for (Triangle& triangle : triangles)
        for (uint32_t& vertex : triangle) vertex = first_equal[vertex];
    return triangles;
}

void weld_positions(Mesh& mesh) {
    mesh.triangles = welded_triangles(mesh);
    std::vector<uint32_t> new_index(mesh.positions.size(), vacant);
    std::vector<Vec3> kept;
    for (Triangle& triangle : mesh.triangles) {
        for (uint32_t& vertex : triangle) {
            if (new_index[vertex] == vacant) {
                new_index[vertex] = kept.size();
                kept.push_back(mesh.positions[vertex]);
            }
            vertex = new_index[vertex];
        }
    }
    mesh.positions = std::move(kept);
}

}  // namespace kaustik
