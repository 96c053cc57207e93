#include <fmt/format.h>

#include "materials/base/errors/limits.h"
#include "renderer/load/foreign/shared/daylight.h"
#include "renderer/load/foreign/tungsten/reader.h"

namespace kaustik::tungsten {
namespace {

/// Makes three axes orthonormal, keeping the direction of the first and, as far as it can, that of the second.
void orthonormalise(Vec3d& first, Vec3d& second, Vec3d& third) {
    constexpr double least_length2 = 1e-5;
    first.normalize();
    second -= first * first.dot(second);
    if (second.length2() < least_length2)
        second = first.cross(std::abs(first.x) > std::abs(first.y) ? Vec3d(0, 1, 0) : Vec3d(1, 0, 0));
    second.normalize();
    third -= first * first.dot(third) + second * second.dot(third);
    third = (third.length2() < least_length2 ? first.cross(second) : third).normalized();
}

Matrix transform_from_keys(const Node& keys) {
    const Vec3d position = keys.vector("position", Vec3d(0));
    const bool has_x = keys.find("x_axis"), has_y = keys.find_any({"y_axis", "up"}),
               has_z = keys.find_any({"z_axis", "look_at"});
    Vec3d x = keys.vector("x_axis", {1, 0, 0}), y = keys.vector("y_axis", keys.vector("up", {0, 1, 0}));
    Vec3d z =
        keys.vector("z_axis", keys.find("look_at") ? keys.vector("look_at", position) - position : Vec3d(0, 0, 1));
    // Axes that are given come first.
    if (has_z && has_x && !has_y)
        orthonormalise(z, x, y);
    else if (has_z || (!has_x && !has_y))
        orthonormalise(z, y, x);
    else if (!has_y)
        orthonormalise(x, z, y);
    else if (has_x)
        orthonormalise(y, x, z);
    else
        orthonormalise(y, z, x);
    if (x.cross(y).dot(z) < 0) (!has_x ? x : !has_y ? y : z).negate();

    // About z, then x, then y; the last is by the left-hand rule.
    const Vec3d degrees = keys.vector("rotation", Vec3d(0));
    const Matrix turn = rotation_matrix({0, 0, 1}, degrees.z) * rotation_matrix({1, 0, 0}, degrees.x) *
                        rotation_matrix({0, 1, 0}, -degrees.y);
    return scaling(keys.vector("scale", Vec3d(1))) * from_axes(x, y, z) * turn * translation(position);
}

Vec3d scales_of(const Matrix& matrix) {
    return {moved_vector({1, 0, 0}, matrix).length(), moved_vector({0, 1, 0}, matrix).length(),
            moved_vector({0, 0, 1}, matrix).length()};
}

/// With other lengths for its axes, as round primitives stay round whatever their scale.
Matrix rescaled(const Matrix& matrix, const Vec3d& lengths) {
    Vec3d x = moved_vector({1, 0, 0}, matrix), z = moved_vector({0, 0, 1}, matrix), y = moved_vector({0, 1, 0}, matrix);
    if (y.length2() == 0) y = z.cross(x);
    return from_axes(x.normalized() * lengths.x, y.normalized() * lengths.y, z.normalized() * lengths.z,
                     Vec3d(0) * matrix);
}

Value read_mesh(const Node& primitive, const Matrix& to_world, Reader& reader) {
    Value mesh = typed("mesh", {{"file", reader.file(primitive.require("file"))}});
    const bool smooth = primitive.flag("smooth", false), recomputes = primitive.flag("recompute_normals", false);
    if (!smooth || recomputes) mesh.set("normals", smooth ? "area" : "flat");
    if (smooth) mesh.set(recomputes ? "crease_angle" : "front", recomputes ? Value(27) : Value("normals"));
    primitive.ignore_if("backface_culling", 0);
    return placed(std::move(mesh), to_world, reader, primitive);
}

Value read_geometry(const Node& primitive, const Matrix& to_world, bool needs_uv, Reader& reader) {
    const std::string& type = primitive.type;
    const Vec3d x(1, 0, 0), y(0, 1, 0), z(0, 0, 1), scales = scales_of(to_world);
    if (type == "mesh") return read_mesh(primitive, to_world, reader);
    // It faces along edge_v × edge_u, even when it is mirrored.
    if (type == "quad")
        return flipped(quad_shape((x + z) / -2., x, z, to_world, reader, primitive), !(determinant(to_world) < 0));
    if (type == "cube") {
        const CubeFace faces[]{{x, y, z}, {-x, y, z}, {y, z, x}, {-y, z, x}, {z, x, y}, {-z, x, y}};
        const Value plain = typed("box", {{"min", triple(Vec3d(-1))}, {"max", triple(Vec3d(1))}});
        return placed(needs_uv ? mesh_shape(cube_mesh(faces), reader, primitive) : plain,
                      scaling(Vec3d(0.5)) * to_world, reader, primitive);
    }
    if (type == "sphere")  // u starts at −x, and v at +z
        return sphere_shape(std::max({scales.x, scales.y, scales.z}), scaling(Vec3d(-1)) * rescaled(to_world, Vec3d(1)),
                            reader, primitive);

    if (needs_uv) reader.approximate(primitive, "its u and v are laid out otherwise");
    const double width = std::max(scales.x, scales.z);
    if (type == "disk") {
        primitive.ignore_if("cone_angle", 90);
        return placed(typed("disk"), rescaled(to_world, Vec3d(width)), reader, primitive);
    }
    const Matrix upright = from_axes(x, -z, y, y / -2.) * rescaled(to_world, {width / 2, scales.y, width / 2});
    return cylinder_shape(primitive.flag("capped", true), upright, reader, primitive);
}

/// From its "emission", or from its "power" times a factor.
Value read_emission(const Node& primitive, double per_power, Reader& reader) {
    if (!primitive.find("power")) return read_paint(primitive, "emission", 0, Use::colour, reader);
    primitive.ignore({"emission"});
    return product(read_paint(primitive, "power", 0, Use::colour, reader), per_power);
}

Value constant_emission(const Node& primitive, double per_power, Reader& reader) {
    Value emission = read_emission(primitive, per_power, reader);
    if (!is_texture(emission)) return emission;
    reader.approximate(primitive, "its texture is left out");
    return per_power;
}

Value read_sky_sphere(const Node& primitive, const Matrix& to_world, Reader& reader) {
    Value emission = read_emission(primitive, 1 / (4 * std::numbers::pi), reader);
    if (!is_texture(emission)) return typed("environment", {{"radiance", emission}});
    const Value* factors = emission.find("factors");
    const Value &image = factors ? factors->children()[0] : emission, *file = image.find("file"),
                *multiplier = image.find("multiplier");
    if (!file) return {};
    // The middle of its map is +x.
    return typed(
        "environment",
        {{"file", *file},
         {"radiance", product(multiplier ? *multiplier : Value(1), factors ? factors->children()[1] : Value(1))},
         {"rotation", -90},
         {"transform", orientation_steps(to_world)}});
}

/// Null for a type that is no light.
Value read_lamp(const Node& primitive, const Matrix& to_world, Reader& reader) {
    const std::string& type = primitive.type;
    const Vec3d up = moved_vector({0, 1, 0}, to_world);
    primitive.ignore({"sample"});
    if (type == "point")
        return typed("point", {{"position", triple(Vec3d(0) * to_world)},
                               {"intensity", constant_emission(primitive, 1 / (4 * std::numbers::pi), reader)}});
    if (type == "infinite_sphere") return read_sky_sphere(primitive, to_world, reader);
    if (type == "infinite_sphere_cap") {
        const double degrees = std::clamp(primitive.number("cap_angle", 10), 0.005, 90.),
                     angle = degrees * std::numbers::pi / 180;
        const Value radiance = constant_emission(primitive, 1 / (2 * std::numbers::pi * (1 - std::cos(angle))), reader);
        return typed("sun", {{"direction", triple(-up)},
                             {"angular_diameter", 2 * degrees},
                             {"irradiance", product(radiance, std::numbers::pi * std::sin(angle) * std::sin(angle))}});
    }
    if (type != "skydome") return {};
    reader.approximate(primitive, sky_approximation);
    primitive.ignore_if("temperature", 5777);
    primitive.ignore({"gamma_scale"});
    return typed("sky", {{"sun_direction", triple(up)},
                         {"turbidity", std::clamp(primitive.number("turbidity", 3), 1., 10.)},
                         {"sky_strength", primitive.number("intensity", 2) * sky_unit},
                         {"sun_strength", 0}});
}

void read_instances(const Node& primitive, const Matrix& to_world, const std::string& object, Reader& reader) {
    if (++reader.open_groups > limits::group_depth)
        primitive.location.fail(fmt::format("instances nest deeper than the limit of {}", limits::group_depth));
    std::vector<std::string> masters;
    for (const Node* master : primitive.children("master")) {
        masters.push_back(reader.add_object(master->id));
        read_primitive(*master, masters.back(), reader);
    }
    for (const Node* copy : primitive.children("instance")) {
        const double index = copy->number("id", 0);
        if (!(index >= 0 && index < double(masters.size())))
            copy->location.fail(fmt::format("there is no master {}", index));
        // A copy is turned and moved, but never scaled.
        const Matrix placement = rescaled(read_transform(*copy) * to_world, Vec3d(1));
        reader.add_shape(placed(typed("instance", {{"object", masters[size_t(index)]}}), placement, reader, *copy), {},
                         *copy, object);
    }
    --reader.open_groups;
}

Dressing read_dressing(const Node& primitive, Reader& reader) {
    Dressing dressing{.inside = read_medium(primitive, "int_medium", reader),
                      .outside = read_medium(primitive, "ext_medium", reader)};
    primitive.ignore({"bsdf"});
    for (const Setting& setting : primitive.settings)
        if (setting.name == "bsdf") dressing.surfaces.push_back(&read_bsdf(reader.resolve(setting, "bsdf"), reader));
    if (dressing.surfaces.empty()) dressing.surfaces = {&reader.surface("white", {typed("diffuse", {{"albedo", 1}})})};
    if (primitive.type != "mesh") dressing.surfaces.resize(1);
    if (Value emission = read_emission(primitive, 1, reader); !is_constant(emission, 0))
        dressing.emission = std::move(emission);
    return dressing;
}

bool is_shape(const Node& primitive) {
    static const std::set<std::string> shapes{"mesh", "quad", "cube", "sphere", "disk", "cylinder"};
    return shapes.contains(primitive.type);
}

}  // namespace

Matrix read_transform(const Node& owner) {
    const Setting* setting = owner.find("transform");
    if (!setting) return {};
    return setting->node ? transform_from_keys(*setting->node) : setting->matrix().transposed();
}

void read_primitive(const Node& primitive, const std::string& object, Reader& reader) {
    const Matrix to_world = read_transform(primitive);
    if (primitive.type == "instances") {
        read_instances(primitive, to_world, object, reader);
    } else if (is_shape(primitive)) {
        Dressing dressing = read_dressing(primitive, reader);
        Value shape = read_geometry(primitive, to_world, dressing.needs_uv(), reader);
        if (primitive.find("power") && !shape.is(Value::Kind::null) && !dressing.emission.is(Value::Kind::null)) {
            if (is_texture(dressing.emission)) reader.approximate(primitive, "a textured 'power' is scaled to 1 watt");
            shape.set("watts", is_texture(dressing.emission) ? 1. : luminance(Rgb(Vec3(dressing.emission.vector()))));
        }
        reader.add_shape(std::move(shape), std::move(dressing), primitive, object);
    } else {
        Value light = read_lamp(primitive, to_world, reader);
        if (light.is(Value::Kind::null)) return reader.leave_out(primitive, "it is missing from the picture");
        primitive.ignore({"bsdf", "int_medium", "ext_medium"});
        reader.add_light(std::move(light), primitive);
    }
    reader.report_unread(primitive);
}

}  // namespace kaustik::tungsten
