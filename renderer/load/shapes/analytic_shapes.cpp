#include "accel/shapes/cone.h"
#include "accel/shapes/plane.h"
#include "accel/shapes/torus.h"
#include "renderer/load/shapes/shape_types.h"

namespace kaustik {
namespace {

Axis read_axis(const Parameters& shape, std::string_view place, std::string_view direction) {
    shape.direction(direction);
    return {shape[place].vector(), shape[direction].vector()};
}

ShapeParts make_disk(const Parameters& disk, ModelLibrary&) {
    const double radius = disk["radius"].number(), inner = disk["inner_radius"].number();
    if (inner >= radius) disk.fail("inner_radius", "'inner_radius' must be less than 'radius'");
    return {{.analytic = std::make_shared<Disk>(read_axis(disk, "center", "normal"), radius, inner)}};
}

ShapeParts make_plane(const Parameters& plane, ModelLibrary&) {
    return {{.analytic = std::make_shared<InfinitePlane>(read_axis(plane, "point", "normal"))}};
}

ShapeParts make_frustum(const Parameters& shape, std::string_view top_radius) {
    const Vec3d base = shape["base"].vector(), top = shape["top"].vector();
    if (Vec3(base) == Vec3(top)) shape.fail("top", "'top' must differ from 'base'");
    return {{.analytic = std::make_shared<Cone>(base, top, shape["radius"].number(), shape[top_radius].number(),
                                                shape.flag("caps"))}};
}

ShapeParts make_torus(const Parameters& torus, ModelLibrary&) {
    const double radius = torus["radius"].number(), tube = torus["tube_radius"].number();
    if (tube >= radius) torus.fail("tube_radius", "'tube_radius' must be less than 'radius', or there is no hole");
    if (tube < 1e-5 * radius) torus.fail("tube_radius", "'tube_radius' must be at least 1e-5 of 'radius'");
    return {{.analytic = std::make_shared<Torus>(read_axis(torus, "center", "axis"), radius, tube)}};
}

std::vector<Parameter> frustum_parameters() {
    return {optional("base", types::vector(), Vec3(0), "The centre of one end."),
            optional("top", types::vector(), Vec3(0, 1, 0), "The centre of the other."),
            optional("radius", types::positive(), 1, "At the base."),
            optional("caps", types::boolean(), true, "Closes the ends.")};
}

}  // namespace

ShapeTable::Entry disk_shape() {
    return {{"disk",
             "An exact disk, or a flat ring.",
             {optional("center", types::vector(), Vec3(0), "Its centre."),
              optional("normal", types::vector(), Vec3(0, 1, 0), "The way it faces."),
              optional("radius", types::positive(), 1, "Its radius."),
              optional("inner_radius", types::number(0), 0, "The radius of a hole.")}},
            make_disk};
}

ShapeTable::Entry plane_shape() {
    return {{"plane",
             "A plane with no end. In 'csg' it is all that lies behind it.",
             {optional("point", types::vector(), Vec3(0), "A point on it, where u and v are 0."),
              optional("normal", types::vector(), Vec3(0, 1, 0), "The way it faces.")}},
            make_plane};
}

ShapeTable::Entry cylinder_shape() {
    return {{"cylinder", "An exact cylinder that faces outwards.", frustum_parameters()},
            [](const Parameters& shape, ModelLibrary&) { return make_frustum(shape, "radius"); }};
}

ShapeTable::Entry cone_shape() {
    std::vector<Parameter> parameters = frustum_parameters();
    parameters.push_back(optional("top_radius", types::number(0), 0, "Above 0, it has no tip."));
    return {{"cone", "An exact cone that faces outwards.", std::move(parameters)},
            [](const Parameters& shape, ModelLibrary&) { return make_frustum(shape, "top_radius"); }};
}

ShapeTable::Entry torus_shape() {
    return {{"torus",
             "An exact ring that faces outwards.",
             {optional("center", types::vector(), Vec3(0), "Its centre."),
              optional("axis", types::vector(), Vec3(0, 1, 0), "The direction through its hole."),
              optional("radius", types::positive(), 1, "From the centre to the middle of the tube."),
              optional("tube_radius", types::positive(), 0.25, "The radius of the tube.")}},
            make_torus};
}

}  // namespace kaustik
