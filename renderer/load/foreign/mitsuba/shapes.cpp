#include <fmt/format.h>

#include "accel/math/frame.h"
#include "materials/base/errors/limits.h"
#include "renderer/load/foreign/mitsuba/reader.h"

namespace kaustik::mitsuba {
namespace {

// Mitsuba's v runs down an image, and ours up, so every shape here has 1 − v.

Value read_mesh_file(const Node& shape, const Matrix& to_world, Reader& reader) {
    Value mesh = typed("mesh", {{"file", reader.file(shape.require("filename"))}});
    const bool flat = shape.flag("face_normals", false);
    if (const Setting* crease = shape.find("max_smooth_angle"); crease && !flat) {
        mesh.set("normals", "angle");
        mesh.set("crease_angle", std::clamp(crease->number(), 0., 180.));
    } else {
        mesh.set("normals", flat ? "flat" : "smooth");
    }
    if (!flat) mesh.set("front", "normals");
    if (!shape.flag("flip_tex_coords", shape.type == "obj")) mesh.set("flip_v", true);
    if (shape.type == "serialized") mesh.set("part", shape.number("shape_index", 0));
    shape.ignore({"collapse", "srgb"});
    // Mitsuba takes a flat face's side from its corners after they are moved, so mirroring turns it over.
    return flipped(placed(std::move(mesh), to_world, reader, shape), flat && determinant(to_world) < 0);
}

Value read_disk(const Node& shape, const Matrix& to_world, bool needs_uv, Reader& reader) {
    if (!needs_uv) return placed(typed("disk", {{"normal", triple({0, 0, 1})}}), to_world, reader, shape);
    RawMesh mesh;
    mesh.add_grid(cells_around / 8, cells_around, [](double radius, double turn) {
        const double angle = 2 * std::numbers::pi * turn;
        return RawMesh::Vertex{Vec3d(std::cos(angle), std::sin(angle), 0) * radius, Vec3d(0), {radius, 1 - turn}};
    });
    return placed(mesh_shape(mesh, reader, shape), to_world, reader, shape);
}

Value read_cube(const Node& shape, const Matrix& to_world, bool needs_uv, Reader& reader) {
    const Vec3d x(1, 0, 0), y(0, 1, 0), z(0, 0, 1);
    const CubeFace faces[]{{-y, z, -x}, {y, -x, z}, {x, y, z}, {z, y, -x}, {-x, y, -z}, {-z, -y, -x}};
    const Value plain = typed("box", {{"min", triple(Vec3d(-1))}, {"max", triple(Vec3d(1))}});
    return placed(needs_uv ? mesh_shape(cube_mesh(faces), reader, shape) : plain, to_world, reader, shape);
}

Value read_cylinder(const Node& shape, const Matrix& to_world, Reader& reader) {
    const Vec3d first = shape.vector("p0", Vec3d(0)), second = shape.vector("p1", {0, 0, 1});
    const Frame frame = Frame::about(Vec3((second - first).normalized()));
    const double radius = shape.number("radius", 1);
    return cylinder_shape(
        false, from_axes(Vec3d(frame.x) * radius, Vec3d(frame.y) * radius, first - second, second) * to_world, reader,
        shape);
}

/// Empty for an unknown type.
std::optional<Value> read_geometry(const Node& shape, bool needs_uv, Reader& reader) {
    const std::string& type = shape.type;
    const Matrix to_world = shape.matrix("to_world");
    if (type == "obj" || type == "ply" || type == "serialized") return read_mesh_file(shape, to_world, reader);
    if (type == "rectangle")
        return flipped(quad_shape({-1, 1, 0}, {2, 0, 0}, {0, -2, 0}, to_world, reader, shape), true);
    if (type == "cube") return read_cube(shape, to_world, needs_uv, reader);
    if (type == "disk") return read_disk(shape, to_world, needs_uv, reader);
    if (type == "cylinder") return read_cylinder(shape, to_world, reader);
    if (type != "sphere") return {};
    const Matrix placement = translation(shape.vector("center", Vec3d(0))) * to_world;
    return flipped(sphere_shape(shape.number("radius", 1), placement, reader, shape), determinant(to_world) < 0);
}

Dressing read_dressing(const Node& shape, Reader& reader) {
    Dressing dressing;
    for (const auto& [name, medium] :
         {std::pair("interior", &dressing.inside), std::pair("exterior", &dressing.outside)})
        if (const Setting* setting = shape.find(name)) *medium = read_medium(setting->node, reader);
    if (const Node* emitter = shape.child("emitter"); emitter && emitter->type != "area") {
        reader.leave_out(*emitter, "its shape does not emit");
    } else if (emitter) {
        dressing.emission = read_paint(*emitter, "radiance", 1, Use::emission, reader);
        emitter->ignore({"sampling_weight"});
        reader.report_unread(*emitter);
    }

    if (const Node* bsdf = shape.child("bsdf")) {
        dressing.surfaces = {&read_bsdf(*bsdf, false, reader)};
    } else if (!dressing.emission.is(Value::Kind::null)) {
        dressing.surfaces = {&reader.surface("black", Surface::black())};
    } else if (reader.is_legacy && dressing.inside != dressing.outside) {
        dressing.surfaces = {&reader.surface("boundary", Surface::none())};
    } else if (!(reader.is_legacy && shape.type == "obj" && shape.flag("load_materials", true))) {
        Surface grey = Surface::grey();
        reader.make_one_sided(grey);
        dressing.surfaces = {&reader.surface("grey", grey)};
    }
    shape.ignore({"load_materials", "silhouette_sampling_weight"});
    return dressing;
}

std::string read_group(const Node& group, Reader& reader) {
    if (const auto known = reader.groups.find(&group); known != reader.groups.end()) return known->second;
    if (++reader.open_groups > limits::group_depth)
        group.location.fail(fmt::format("shape groups nest deeper than the limit of {}", limits::group_depth));
    std::string name = reader.groups[&group] = reader.add_object(group.id);
    for (const Node* member : group.children("shape")) read_shape(*member, name, reader);
    --reader.open_groups;
    return name;
}

}  // namespace

void read_shape(const Node& shape, const std::string& object, Reader& reader) {
    if (shape.type == "shapegroup") return;  // read when an instance places it
    if (shape.type == "instance" || shape.type == "merge") {
        const Node* group = shape.type == "merge" ? &shape : shape.child("shape");
        if (!group || (group != &shape && group->type != "shapegroup"))
            shape.location.fail("an instance needs a <ref> to a shapegroup");
        const Value instance = typed("instance", {{"object", read_group(*group, reader)}});
        reader.add_shape(placed(instance, shape.matrix("to_world"), reader, shape), {}, shape, object);
    } else {
        Dressing dressing = read_dressing(shape, reader);
        std::optional<Value> geometry = read_geometry(shape, dressing.needs_uv(), reader);
        if (!geometry) return reader.leave_out(shape, "it is missing from the picture");
        reader.add_shape(flipped(std::move(*geometry), shape.flag("flip_normals", false)), std::move(dressing), shape,
                         object);
    }
    reader.report_unread(shape);
}

}  // namespace kaustik::mitsuba
