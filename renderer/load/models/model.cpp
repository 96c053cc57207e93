#include "renderer/load/models/model.h"

#include <fmt/format.h>

#include <filesystem>
#include <functional>

#include "materials/base/files/compression.h"
#include "materials/base/files/text.h"
#include "renderer/load/models/formats.h"
#include "renderer/load/models/limits.h"
#include "renderer/load/models/material_values.h"

namespace kaustik {
namespace {

using ModelReader = std::function<Model(ModelFile)>;

ModelReader reader_for(const std::string& path) {
    const std::string extension = format_extension(path);
    if (extension == ".obj") return read_obj;
    if (extension == ".ply") return read_ply;
    if (extension == ".stl") return read_stl;
    if (extension == ".gltf" || extension == ".glb") return read_gltf;
    if (extension == ".serialized") return read_serialized;
    if (extension == ".wo3") return read_wo3;
    return nullptr;
}

}  // namespace

void require_mesh_size(const ModelFile& file, size_t triangles, size_t vertices) {
    if (std::max(triangles, vertices) > max_mesh_elements)
        file.location().fail(fmt::format("a mesh of {} triangles and {} vertices is over the limit of {} of each",
                                         triangles, vertices, max_mesh_elements));
    if (triangles > 0) return;
    file.location().fail(vertices > 0 ? "holds points but no faces, and only faces can be rendered"
                                      : "holds no faces: it is empty, or not the kind of file that its name says");
}

void check_and_tidy(Mesh& mesh, const Location& file) {
    for (size_t i = 0; i < mesh.positions.size(); ++i)
        if (!is_in_range(mesh.positions[i]))
            file.fail(fmt::format("the position of vertex {} is not a number within ±{}", i, max_coordinate));
    for (const Triangle& triangle : mesh.triangles)
        for (const uint32_t vertex : triangle)
            if (vertex >= mesh.positions.size())
                file.fail(fmt::format("there is no vertex {} in a mesh of {}", vertex, mesh.positions.size()));
    for (Vec3& normal : mesh.normals.values) normal = is_in_range(normal) ? normal.normalized() : Vec3(0);
    for (Vec3& colour : mesh.colours.values) colour = clamped(colour);
    for (Vec2& uv : mesh.uvs.values)
        if (!is_in_range({uv.x, uv.y, 0})) uv = Vec2(0);
}

Model single_mesh_model(Mesh mesh, std::vector<Value> materials) {
    Model model;
    model.pieces.push_back({std::make_shared<Mesh>(std::move(mesh)), {}});
    for (uint32_t slot = 0; slot < materials.size(); ++slot) model.pieces[0].materials.push_back(slot);
    model.placements.push_back({0, Matrix()});
    model.materials = std::move(materials);
    return model;
}

bool is_model_path(const std::string& path) {
    return reader_for(path) != nullptr;
}

Model load_model(const std::string& path, const Location& named_at, bool with_materials, LoadContext& context) {
    const ModelReader reader = reader_for(path);
    if (!reader)
        named_at.fail(
            fmt::format("'{}' is not a mesh file: use .obj, .ply, .stl, .gltf, .glb, .serialized or .wo3", path));
    ModelFile file{path, context.read(path, named_at), with_materials, context};
    if (lower_case(path).ends_with(".gz")) file.bytes = without_gzip(std::move(file.bytes), file.location());
    return reader(std::move(file));
}

}  // namespace kaustik
