#include "renderer/shapes/shape_types.h"

#include "materials/material_library.h"
#include "renderer/description/transforms.h"
#include "renderer/lights/strength.h"

namespace kaustik {
namespace {

std::vector<Parameter> common_shape_parameters() {
    std::vector<Parameter> common = placement_parameters();
    common.insert(common.begin(), {optional("material", types::material(), {},
                                            "A name or an inline material; it overrides a mesh file's."),
                                   optional("emission", types::colour_texture(), {}, "Radiance, from the front side."),
                                   optional("flip", types::boolean(), false, "Swaps the sides.")});
    return with_power_parameters(std::move(common),
                                 optional("nits", types::number(0), {}, "Its luminance, in candela per square metre."));
}

ShapeTable::Entry group_shape() {
    return {{"group",
             "Shapes that move together. Its material and emission go to those that have none.",
             {required("shapes", types::list_of(types::family(shape_family)), "Its members.")}},
            nullptr};
}

ShapeTable::Entry instance_shape() {
    return {{"instance",
             "A copy of one of the scene's 'objects' that shares its meshes. Its material and emission replace the "
             "object's.",
             {required("object", types::text(), "The object's name.")}},
            nullptr};
}

}  // namespace

const ShapeTable& shape_table() {
    static const ShapeTable table(
        "shape", {quad_shape(), box_shape(), sphere_shape(), mesh_shape(), group_shape(), instance_shape()},
        common_shape_parameters());
    return table;
}

const Family& shape_family() {
    return shape_table().family();
}

}  // namespace kaustik
