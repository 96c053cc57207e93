#include "accel/geometry/transform.h"
#include "materials/base/files/compression.h"
#include "renderer/load/models/binary/byte_reader.h"
#include "renderer/load/models/formats.h"
#include "renderer/load/models/material_values.h"

namespace kaustik {
namespace {

constexpr uint16_t serialized_signature = 0x041c;
constexpr uint32_t has_normals_bit = 0x1, has_uvs_bit = 0x2, has_colours_bit = 0x8, is_flat_bit = 0x10,
                   is_double_bit = 0x2000;

Mesh read_serialized_mesh(std::string_view bytes, uint16_t version, const ModelFile& file) {
    ByteReader reader(bytes, file.location());
    const auto flags = reader.take<uint32_t>();
    for (bool in_name = version == 4; in_name;) in_name = reader.take<char>() != '\0';
    const auto vertices = reader.take<uint64_t>(), triangles = reader.take<uint64_t>();
    require_mesh_size(file, triangles, vertices);
    const auto take_all = [&]<class Vector>(std::vector<Vector>& values) {
        reader.require(vertices, sizeof(Vector));
        values.resize(vertices);
        for (Vector& value : values)
            value = flags & is_double_bit ? reader.take_vector<Vector, double>() : reader.take_vector<Vector>();
    };
    Mesh mesh;
    take_all(mesh.positions);
    if (flags & has_normals_bit) take_all(mesh.normals.values);
    if (flags & has_uvs_bit) take_all(mesh.uvs.values);
    if (flags & has_colours_bit) take_all(mesh.colours.values);
    reader.require(triangles, sizeof(Triangle));
    mesh.triangles.resize(triangles);
    for (Triangle& triangle : mesh.triangles) triangle = reader.take<Triangle>();
    if (flags & is_flat_bit) mesh.normals = {};
    check_and_tidy(mesh, file.location());
    return mesh;
}

}  // namespace

/// Mitsuba's meshes: for each, a signature, a version and a zlib stream. The file ends with their offsets and their
/// count.
Model read_serialized(const ModelFile& file) {
    ByteReader reader(file.bytes, file.location());
    reader.require(2, sizeof(uint32_t));
    const auto count =
        ByteReader(reader.rest.substr(reader.rest.size() - sizeof(uint32_t)), file.location()).take<uint32_t>();
    Model model;
    for (uint32_t i = 0; i < std::max(count, 1u); ++i) {
        const auto signature = reader.take<uint16_t>(), version = reader.take<uint16_t>();
        if (signature != serialized_signature || (version != 3 && version != 4))
            file.location().fail(fmt::format("mesh {} is not in version 3 or 4 of Mitsuba's serialized format", i));
        auto mesh = std::make_shared<Mesh>(read_serialized_mesh(unpack(reader.rest, file.location()), version, file));
        model.materials.push_back(fallback_material(!mesh->colours.empty()));
        model.pieces.push_back({std::move(mesh), {i}});
        model.placements.push_back({i, Matrix()});
    }
    return model;
}

}  // namespace kaustik
