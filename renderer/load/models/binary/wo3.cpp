#include "accel/geometry/transform.h"
#include "renderer/load/models/binary/byte_reader.h"
#include "renderer/load/models/formats.h"

namespace kaustik {

/// Tungsten's mesh: a 64-bit count of vertices, each a position, a normal and a uv; then a count of triangles, each
/// three vertices and a material slot.
Model read_wo3(const ModelFile& file) {
    constexpr int most_slots = 4096;
    ByteReader reader(file.bytes, file.location());
    Mesh mesh;
    const auto vertices = reader.take<uint64_t>();
    reader.require(vertices, 8 * sizeof(float));
    for (uint64_t i = 0; i < vertices; ++i) {
        mesh.positions.push_back(reader.take_vector<Vec3>());
        mesh.normals.values.push_back(reader.take_vector<Vec3>());
        mesh.uvs.values.push_back(reader.take_vector<Vec2>());
    }
    const auto triangles = reader.take<uint64_t>();
    reader.require(triangles, 4 * sizeof(uint32_t));
    require_mesh_size(file, triangles, vertices);
    for (uint64_t i = 0; i < triangles; ++i) {
        mesh.triangles.push_back(reader.take<Triangle>());
        mesh.material_slots.push_back(std::clamp(reader.take<int32_t>(), 0, most_slots - 1));
    }
    const uint32_t slots = 1 + *std::max_element(mesh.material_slots.begin(), mesh.material_slots.end());
    if (slots == 1) mesh.material_slots = {};
    check_and_tidy(mesh, file.location());
    return single_mesh_model(std::move(mesh), std::vector<Value>(slots));
}

}  // namespace kaustik
