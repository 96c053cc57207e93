#include "materials/textures/mapping.h"

#include "accel/math/frame.h"
#include "materials/optics/warp.h"

namespace kaustik {
namespace {

using Projection = Mapping::Projection;

Projection make_uv_projection(const Parameters& /*parameters*/) {
    return {};
}

Projection make_planar_projection(const Parameters& parameters) {
    const Vec3 corner = parameters.vector("corner");
    const Vec3d u = parameters["edge_u"].vector(), v = parameters["edge_v"].vector(), normal = u.cross(v);
    if (normal.length2() == 0) parameters.fail("edge_v", "'edge_u' and 'edge_v' must span a plane");
    const Vec3 to_u(v.cross(normal) / normal.length2()), to_v(normal.cross(u) / normal.length2());
    return [=](const Vec3& p) { return Vec2(dot(p - corner, to_u), dot(p - corner, to_v)); };
}

/// y is the axis, and z is as near to the shape's own z as it can be.
Frame frame_about_axis(const Vec3& axis) {
    const Vec3 front = std::abs(axis.z) < 0.999f ? Vec3(0, 0, 1) : Vec3(0, -axis.z, 0);
    const Vec3 right = cross(axis, front).normalized();
    return {right, axis, cross(right, axis)};
}

/// One half at +z, growing to the right as seen from outside.
float longitude_of(const Vec3& p) {
    return 0.5f + std::atan2(p.x, p.z) * (inv_pi / 2);
}

Projection make_cylindrical_projection(const Parameters& parameters) {
    const Vec3 centre = parameters.vector("center");
    const Frame frame = frame_about_axis(parameters.direction("axis"));
    const float height = parameters.number("height");
    return [=](const Vec3& position) {
        const Vec3 p = frame.to_local(position - centre);
        return Vec2(longitude_of(p), 0.5f + p.y / height);
    };
}

Projection make_spherical_projection(const Parameters& parameters) {
    const Vec3 centre = parameters.vector("center");
    const Frame frame = frame_about_axis(parameters.direction("axis"));
    return [=](const Vec3& position) {
        const Vec3 p = frame.to_local(position - centre);
        return Vec2(longitude_of(p), std::atan2(std::sqrt(p.x * p.x + p.z * p.z), -p.y) * inv_pi);
    };
}

Projection make_perspective_projection(const Parameters& parameters) {
    const Vec3 eye = parameters.vector("position"), forward = (parameters.vector("look_at") - eye).normalized();
    if (forward.length2() == 0) parameters.fail("look_at", "'look_at' must differ from 'position'");
    const Vec3 right = cross(forward, parameters.direction("up")).normalized();
    if (right.length2() == 0) parameters.fail("up", "'up' must not lie along the line of projection");
    const Frame frame{right, cross(right, forward), forward};
    const Vec2 size = Vec2(parameters.number("aspect"), 1) * (2 * std::tan(radians(parameters.number("fov")) / 2));
    return [=](const Vec3& position) -> std::optional<Vec2> {
        const Vec3 p = frame.to_local(position - eye);
        if (p.z <= 0) return std::nullopt;
        return Vec2(p.x, p.y) / (size * p.z) + Vec2(0.5f);
    };
}

const TypeTable<Projection>& projection_table() {
    static const Parameter centre = optional("center", types::vector(), Vec3(0), "A point of the axis.");
    static const Parameter axis = optional("axis", types::vector(), Vec3(0, 1, 0), "v grows along it.");
    static const TypeTable<Projection> table(
        "mapping",
        {{{"uv", "The surface's own coordinates.", {}}, make_uv_projection},
         {{"planar",
           "A parallel projection onto a parallelogram.",
           {optional("corner", types::vector(), Vec3(0), "Where u and v are 0."),
            optional("edge_u", types::vector(), Vec3(1, 0, 0), "From there to u = 1."),
            optional("edge_v", types::vector(), Vec3(0, 1, 0), "From there to v = 1.")}},
          make_planar_projection},
         {{"cylindrical",
           "Wraps once around an axis.",
           {centre, axis, optional("height", types::positive(), 1, "From v = 0 to v = 1, about the centre.")}},
          make_cylindrical_projection},
         {{"spherical", "Longitude and latitude about a centre.", {centre, axis}}, make_spherical_projection},
         {{"projective",
           "As a slide projector throws it.",
           {optional("position", types::vector(), Vec3(0, 0, 1), "Of the projector."),
            optional("look_at", types::vector(), Vec3(0), "Where the middle of the texture falls."),
            optional("up", types::vector(), Vec3(0, 1, 0), "Toward the top of the texture."),
            optional("fov", types::between(0, 180), 40, "The full vertical angle, in degrees."),
            optional("aspect", types::positive(), 1, "Width over height.")}},
          make_perspective_projection}});
    return table;
}

const Family& projection_family() {
    return projection_table().family();
}

Vec2 read_pair(const Value& value) {
    if (value.is(Value::Kind::number)) return Vec2(float(value.number()));
    return {float(value.children()[0].number()), float(value.children()[1].number())};
}

}  // namespace

std::vector<Parameter> Mapping::declare(std::vector<Parameter> others) {
    const Type pair = types::either({types::number(), types::list_of(types::number(), 2, 2)});
    const Type mapping = types::either({types::one_of(projection_family().names()), types::family(projection_family)});
    others.insert(others.end(),
                  {optional("mapping", mapping, "uv", "Where u and v come from; positions are in the shape's space."),
                   optional("scale", pair, 1, "Multiplies u and v: 2 repeats the texture twice."),
                   optional("shear", types::number(), 0, "Then adds this times v to u."),
                   optional("rotation", types::number(-3600, 3600), 0, "Then turns them anticlockwise, in degrees."),
                   optional("offset", pair, 0, "Then is added to them.")});
    return others;
}

Mapping::Mapping(const Parameters& parameters, bool wants_footprint) : wants_footprint_(wants_footprint) {
    const Value& written = parameters["mapping"];
    const Value mapping = written.is(Value::Kind::text) ? Value::object({{"type", written}}) : written;
    projection_ = projection_table().make(mapping);
    has_seam_ = projection_family().select(mapping)->find("axis") != nullptr;
    const Vec2 scale = read_pair(parameters["scale"]), turn = unit_circle(parameters.number("rotation") / 360);
    transform_ = {turn * scale.x, (Vec2(-turn.y, turn.x) + turn * parameters.number("shear")) * scale.y,
                  read_pair(parameters["offset"])};
}

std::optional<MappedPoint> Mapping::at(const TexturePoint& point) const {
    const std::optional<Vec2> uv = projection_ ? projection_(point.position) : point.uv;
    if (!uv) return std::nullopt;
    MappedPoint mapped{transform_.place(*uv)};
    for (int i = 0; wants_footprint_ && i < 2; ++i) {
        Vec2 step = point.uv_footprint[i];
        if (projection_) step = projection_(point.position + point.footprint[i]).value_or(*uv) - *uv;
        if (has_seam_) step.x -= std::round(step.x);
        mapped.footprint[i] = transform_.step(step);
    }
    return mapped;
}

Grain Mapping::grain(float feature) const {
    constexpr float steps_per_feature = 32;
    const float step = feature / (steps_per_feature * std::max(transform_.u_axis.length(), transform_.v_axis.length()));
    if (!projection_) return {.uv = step};
    // How fast it changes with position: exact for a planar projection, and a guess for the others.
    float rate = 0;
    for (const Vec3& unit : {Vec3(1, 0, 0), Vec3(0, 1, 0), Vec3(0, 0, 1)})
        rate = std::max(rate, (projection_(unit).value_or(Vec2(1)) - projection_(Vec3(0)).value_or(Vec2(0))).length());
    return {.length = step / (rate > 0 ? rate : 1)};
}

}  // namespace kaustik
