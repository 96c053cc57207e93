#include <fmt/format.h>

#include "materials/base/files/text.h"
#include "renderer/load/models/find_file.h"
#include "renderer/load/models/material_values.h"
#include "renderer/load/models/ply_stl/assimp_mesh.h"
#include "renderer/load/models/ply_stl/ply_records.h"
#include "renderer/load/models/statements.h"

namespace kaustik {
namespace {

Value ply_material(const ModelFile& file, const PlyHeader& header, const Mesh& mesh) {
    if (!file.with_materials) return {};
    if (!header.texture.empty() && !mesh.uvs.empty()) {
        if (const auto path = FileFinder().find(header.texture, file.path)) {
            Value material =
                Value::object({{"type", "diffuse"}, {"albedo", Value::object({{"type", "image"}, {"file", *path}})}});
            material.key = printable(header.texture);
            return material;
        }
        file.context.warnings.add_missing_file(file.location().brief(fmt::format(
            "cannot find the texture '{}'; vertex colours or plain grey are used", printable(header.texture))));
    }
    return fallback_material(!mesh.colours.empty());
}

}  // namespace

Model read_ply(ModelFile file) {
    constexpr size_t format_reach = 4096;
    if (std::string_view(file.bytes).substr(0, format_reach).find("format binary") == std::string_view::npos)
        file.bytes = decode_text(std::move(file.bytes), file.path);
    const PlyHeader header = parse_ply_header(file.bytes, file.path);
    for (const PlyElement& element : header.elements)
        if (element.name == "tristrips" && element.count > 0)
            file.location().fail("'tristrips' are not supported: save the mesh with plain faces");

    CheckedPly checked = check_ply_records(header, std::make_shared<Source>(Source{file.path, std::move(file.bytes)}));
    require_mesh_size(file, checked.triangles, checked.vertices);
    auto [mesh, fans] = read_with_assimp(checked.bytes, "ply", file.location());
    if (mesh.triangles.size() != checked.triangles) file.location().fail("has more than one list of faces");
    if (!checked.uvs.empty()) mesh.uvs = std::move(checked.uvs);
    decode_vertex_colours(mesh.colours.values);
    check_and_tidy(mesh, file.location());
    retriangulate_concave(mesh, fans);
    Value material = ply_material(file, header, mesh);
    Model model = single_mesh_model(std::move(mesh), {std::move(material)});
    if (header.from_blender) model.up = UpAxis::z;
    return model;
}

}  // namespace kaustik
