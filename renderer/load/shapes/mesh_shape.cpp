#include <fmt/format.h>

#include <span>

#include "materials/surfaces/material_library.h"
#include "renderer/load/models/formats.h"
#include "renderer/load/shapes/mesh_settings.h"
#include "renderer/load/shapes/model_library.h"
#include "renderer/load/shapes/shape_types.h"

namespace kaustik {
namespace {

ShapeParts make_mesh(const Parameters& shape, ModelLibrary& models) {
    const Model& model = models.get({shape.path("file"), shape.location("file"), true});
    std::span<const Model::Placement> placements = model.placements;
    if (shape.has("part")) {
        if (size_t(shape.integer("part")) >= placements.size())
            shape.fail("part", fmt::format("the file has {} parts, numbered from 0, so there is no 'part' {}",
                                           placements.size(), shape.integer("part")));
        placements = placements.subspan(shape.integer("part"), 1);
    }
    const std::vector<Value>& by_slot = shape["materials"].children();
    ShapeParts parts;
    for (const Model::Placement& placement : placements) {
        const Model::Piece& piece = model.pieces[placement.piece];
        ShapePart& part = parts.emplace_back();
        part.mesh =
            models.derived(*piece.mesh, mesh_recipe(shape), [&] { return apply_mesh_settings(piece.mesh, shape); });
        part.to_shape = placement.to_model;
        for (const uint32_t material : piece.materials)
            part.materials.push_back(by_slot.empty() ? &model.materials[material]
                                                     : &by_slot[std::min(part.materials.size(), by_slot.size() - 1)]);
    }
    return parts;
}

ShapeParts make_triangles(const Parameters& shape, ModelLibrary&) {
    Mesh mesh;
    for (const Vec3d& point : read_points(shape["points"])) mesh.positions.emplace_back(point);
    for (const Vec3d& normal : read_points(shape["point_normals"])) mesh.normals.values.emplace_back(normal);
    for (const Vec3d& uv : read_points(shape["uvs"])) mesh.uvs.values.emplace_back(uv.x, uv.y);
    for (const Vec3d& face : read_points(shape["faces"]))
        mesh.triangles.push_back({uint32_t(face.x), uint32_t(face.y), uint32_t(face.z)});
    for (const char* key : {"point_normals", "uvs"})
        if (shape.sets(key) && shape[key].children().size() != mesh.positions.size())
            shape.fail(key, fmt::format("there are {} '{}' for {} 'points'", shape[key].children().size(), key,
                                        mesh.positions.size()));
    check_and_tidy(mesh, shape.location("faces"));
    return {{.mesh = apply_mesh_settings(std::make_shared<Mesh>(std::move(mesh)), shape)}};
}

}  // namespace

ShapeTable::Entry mesh_shape() {
    return {
        {"mesh", "The triangles of a file, with its materials. Counter-clockwise faces the front.",
         with_mesh_settings(
             {required("file", types::text(), "An OBJ, PLY, STL, glTF, GLB, serialized or wo3 file."),
              optional("part", types::integer(0, 1e9), {}, "Takes only this one of the file's meshes, counted from 0."),
              optional("materials", types::list_of(types::material()), Value::list(),
                       "Replace the file's materials in order. The last stands in for any further ones.")})},
        make_mesh};
}

ShapeTable::Entry triangles_shape() {
    const Type face = types::list_of(types::integer(0, 1e9), 3, 3);
    return {
        {"triangles", "A mesh that is written in the scene file. Counter-clockwise faces the front.",
         with_mesh_settings(
             {required("points", types::list_of(types::vector(), 3), "The vertices."),
              required("faces", types::list_of(face, 1), "Three vertices for each triangle, counted from 0."),
              optional("point_normals", types::list_of(types::vector()), Value::list(), "A normal for each vertex."),
              optional("uvs", types::list_of(types::list_of(types::number(), 2, 2)), Value::list(),
                       "u and v for each vertex.")})},
        make_triangles};
}

}  // namespace kaustik
