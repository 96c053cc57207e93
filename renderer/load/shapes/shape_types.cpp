#include "renderer/load/shapes/shape_types.h"

#include <fmt/format.h>

#include "materials/base/errors/limits.h"
#include "materials/surfaces/material_library.h"
#include "renderer/load/shapes/displacement.h"
#include "renderer/scene/lights/strength.h"
#include "renderer/scene/placement/transforms.h"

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
    static const ShapeTable table = [] {
        ShapeTable all("shape", {}, common_shape_parameters());
        for (const auto type :
             {quad_shape, box_shape, sphere_shape, disk_shape, cylinder_shape, cone_shape, torus_shape, polygon_shape,
              implicit_shape, patch_shape, revolution_shape, tube_shape, mesh_shape, triangles_shape}) {
            ShapeTable::Entry entry = type();
            entry.declaration.parameters.push_back(displacement_parameter());
            all.add(std::move(entry));
        }
        for (const auto type : {plane_shape, csg_shape, group_shape, instance_shape}) all.add(type());
        return all;
    }();
    return table;
}

const Family& shape_family() {
    return shape_table().family();
}

ShapeParts make_shape(const Value& shape, ModelLibrary& models) {
    ShapeParts parts = shape_table().make(shape, models);
    if (shape.find("displacement")) displace(parts, shape_table().read(shape), models);
    return parts;
}

std::vector<Vec3d> read_points(const Value& list) {
    std::vector<Vec3d> points;
    points.reserve(list.children().size());
    for (const Value& point : list.children()) {
        const std::vector<Value>& numbers = point.children();
        points.emplace_back(numbers[0].number(), numbers[1].number(), numbers.size() > 2 ? numbers[2].number() : 0);
    }
    return points;
}

ShapeParts generated_part(const Parameters& shape, Mesh mesh) {
    const Value& type = *shape.object().find("type");
    if (mesh.triangles.empty()) type.location.fail(fmt::format("this '{}' has no area", type.text()));
    if (!std::all_of(mesh.positions.begin(), mesh.positions.end(), [](const Vec3& p) { return is_finite(p); }))
        type.location.fail(fmt::format("the points of this '{}' are out of range", type.text()));
    return {{.mesh = std::make_shared<Mesh>(std::move(mesh))}};
}

void refuse_triangle_count(const Parameters& shape, std::string_view key) {
    shape.fail(key,
               fmt::format("this '{}' makes more than the limit of {} triangles", key, limits::generated_triangles));
}

void require_triangle_room(double triangles, const Parameters& shape, std::string_view key) {
    if (triangles > double(limits::generated_triangles)) refuse_triangle_count(shape, key);
}

}  // namespace kaustik
