#include <fmt/format.h>

#include "accel/shapes/meshing/marching_cubes.h"
#include "materials/base/errors/limits.h"
#include "renderer/load/shapes/fields.h"
#include "renderer/load/shapes/shape_types.h"

namespace kaustik {
namespace {

ShapeParts make_implicit(const Parameters& shape, ModelLibrary&) {
    const Field field = read_field(shape["field"]);
    const float size = max_component(field.bounds.size());
    if (!(size > 0 && size < limits::coordinate))
        shape.fail("field",
                   fmt::format("this 'field' has no extent, or more than the limit of {:g} units", limits::coordinate));
    const FieldGrid grid(field.bounds, int(shape.integer("resolution")));
    if (grid.point_count() * double(field.cost) > limits::field_evaluations)
        shape.fail("resolution",
                   fmt::format("{} primitives at this 'resolution' take more than the limit of {:g} evaluations",
                               field.cost, limits::field_evaluations));
    std::optional<Mesh> mesh = marching_cubes(field.at, grid, limits::generated_triangles);
    if (!mesh) refuse_triangle_count(shape, "resolution");
    if (mesh->triangles.empty())
        shape.fail("field", "nothing is inside this 'field', or only what is too thin for the 'resolution'");
    return generated_part(shape, std::move(*mesh));
}

}  // namespace

ShapeTable::Entry implicit_shape() {
    return {
        {"implicit",
         "The surface of a field, meshed by marching cubes. It is closed, and faces outwards.",
         {required("field", types::family(field_family), "Distances, their blends, and metaballs."),
          optional("resolution", types::integer(2, 1024), 96, "Cubes along the longest side of the field's bounds.")}},
        make_implicit};
}

}  // namespace kaustik
