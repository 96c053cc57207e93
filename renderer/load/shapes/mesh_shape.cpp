#include "renderer/load/shapes/shape_types.h"

namespace kaustik {
namespace {

ShapeParts make_mesh(const Parameters& shape, ModelLibrary& models) {
    const Model& model = models.get({shape.path("file"), shape.location("file"), true});
    const std::string& normals = shape.text("normals");
    if (shape.has("crease_angle") && (normals == "file" || normals == "flat"))
        shape.fail("crease_angle", "'crease_angle' needs 'normals' to be \"angle\" or \"area\"");
    const NormalWeight weight = normals == "area" ? NormalWeight::area : NormalWeight::angle;
    const float crease = normals == "flat" ? 0 : shape.number("crease_angle");

    ShapeParts parts;
    for (const Model::Placement& placement : model.placements) {
        const Model::Piece& piece = model.pieces[placement.piece];
        ShapePart& part = parts.emplace_back();
        part.mesh = normals == "file" ? piece.mesh : models.with_normals(*piece.mesh, weight, crease);
        part.to_shape = placement.to_model;
        for (const uint32_t material : piece.materials) part.materials.push_back(&model.materials[material]);
    }
    return parts;
}

}  // namespace

ShapeTable::Entry mesh_shape() {
    return {{"mesh",
             "The triangles of a file, with its materials. Counter-clockwise faces the front.",
             {required("file", types::text(), "An OBJ, PLY, STL, glTF or GLB file."),
              optional("normals", types::one_of({"file", "flat", "angle", "area"}), "file",
                       "Those of the file, none, or smooth ones weighted by each face's angle or area."),
              optional("crease_angle", types::number(0, 180), 60,
                       "Computed normals leave edges sharp that bend by more, in degrees.")}},
            make_mesh};
}

}  // namespace kaustik
