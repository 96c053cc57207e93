#include "materials/optics/atmosphere.h"
#include "renderer/load/foreign/mitsuba/reader.h"
#include "renderer/load/foreign/shared/daylight.h"

namespace kaustik::mitsuba {
namespace {

Value strength(const Node& emitter, const char* name, Reader& reader) {
    return paint(read_constant(emitter, name, 1, Use::emission, reader));
}

Vec3d sun_of(const Node& emitter, const Matrix& to_world, const Reader& reader) {
    if (const Setting* given = emitter.find("sun_direction")) return given->vector();
    const double hours =
        emitter.number("hour", 15) + emitter.number("minute", 0) / 60 + emitter.number("second", 0) / 3600;
    const Vec3d sun = sun_position({emitter.number("latitude", 35.6894), emitter.number("longitude", 139.6917),
                                    emitter.number("year", 2010), emitter.number("month", 7), emitter.number("day", 10),
                                    hours - emitter.number("timezone", 9)});
    return moved_vector(reader.is_legacy ? Vec3d(sun.x, sun.z, -sun.y) : Vec3d(-sun.y, -sun.x, sun.z), to_world);
}

void read_daylight(const Node& emitter, const Matrix& to_world, Reader& reader) {
    const Vec3d sun = sun_of(emitter, to_world, reader),
                up = moved_vector(reader.is_legacy ? Vec3d(0, 1, 0) : Vec3d(0, 0, 1), to_world);
    const double turbidity = std::clamp(emitter.number("turbidity", 3), 1., 10.), scale = emitter.number("scale", 1);
    const double sky_scale = emitter.type == "sun" ? 0 : emitter.number("sky_scale", scale) * sky_unit;
    const double sun_scale = emitter.type == "sky" ? 0 : emitter.number("sun_scale", scale) * sky_unit;
    const double diameter =
        std::clamp(emitter.number("sun_aperture", 0.5358 * emitter.number("sun_radius_scale", 1)), 0.01, 180.);
    emitter.ignore({"resolution", "albedo", "complex_sun"});
    emitter.ignore_if("stretch", 1);
    emitter.ignore_if("extend", 0);
    reader.approximate(emitter, sky_approximation);
    reader.add_light(typed("sky", {{"sun_direction", triple(sun)},
                                   {"up", triple(up)},
                                   {"turbidity", turbidity},
                                   {"sky_strength", sky_scale},
                                   {"sun_strength", reader.is_legacy ? 0 : sun_scale},
                                   {"angular_diameter", diameter}}),
                     emitter);

    // Mitsuba 0.x has Preetham's sun, which is dimmer in haze than Hosek and Wilkie's.
    const auto height = float(sun.normalized().dot(up.normalized()));
    if (!reader.is_legacy || !(sun_scale > 0) || !(height > 0)) return;
    const Vec3d above_the_air = Vec3d(1.06, 0.99, 0.95) * (133'000. / 683);  // 133,000 lux at 5800 K
    const Vec3d irradiance = above_the_air * Vec3d(preetham_transmittance(float(turbidity), height)) * sun_scale;
    reader.add_light(
        typed("sun", {{"direction", triple(-sun)}, {"irradiance", paint(irradiance)}, {"angular_diameter", diameter}}),
        emitter);
}

Value read_projector(const Node& emitter, const Matrix& to_world, Reader& reader) {
    const Value slide = read_paint(emitter, "irradiance", 1, Use::emission, reader);
    const Value* file = slide.find("file");
    if (!file) return {};
    const Draft::ImageFacts& image = reader.inspect_image(*file);
    const double width = image.width, height = image.height;
    const std::string axis = emitter.text("fov_axis", "x");
    const double extent = axis == "y"          ? height
                          : axis == "diagonal" ? std::hypot(width, height)
                          : axis == "smaller"  ? std::min(width, height)
                          : axis == "larger"   ? std::max(width, height)
                                               : width;
    constexpr double half_degree = std::numbers::pi / 360;
    const double fov = std::atan(std::tan(emitter.number("fov", 39.6) * half_degree) * height / extent) / half_degree;
    return typed("projector", {{"position", triple(Vec3d(0) * to_world)},
                               {"direction", triple(moved_vector({0, 0, 1}, to_world))},
                               {"up", triple(moved_vector({0, 1, 0}, to_world))},
                               {"file", *file},
                               {"fov", fov},
                               {"intensity", paint(Vec3d(std::numbers::pi * emitter.number("scale", 1)))}});
}

/// Null for an unknown type.
Value read_lamp(const Node& emitter, const Matrix& to_world, Reader& reader) {
    const std::string& type = emitter.type;
    const Vec3d position = Vec3d(0) * to_world, ahead = moved_vector({0, 0, 1}, to_world);
    if (type == "point")
        return typed("point", {{"position", triple(emitter.vector("position", position))},
                               {"intensity", strength(emitter, "intensity", reader)}});
    if (type == "spot") {
        const double outer = emitter.number("cutoff_angle", 20),
                     inner = std::min(emitter.number("beam_width", 0.75 * outer), outer);
        return typed("spot", {{"position", triple(position)},
                              {"direction", triple(ahead)},
                              {"intensity", strength(emitter, "intensity", reader)},
                              {"inner_angle", inner},
                              {"outer_angle", outer},
                              {"falloff", "linear"}});
    }
    if (type == "projector") return read_projector(emitter, to_world, reader);
    if (type == "directional")
        return typed("directional", {{"direction", triple(emitter.vector("direction", ahead))},
                                     {"irradiance", strength(emitter, "irradiance", reader)}});
    if (type == "constant") return typed("environment", {{"radiance", strength(emitter, "radiance", reader)}});
    if (type != "envmap") return {};
    emitter.ignore({"cache", "mis_compensation"});
    emitter.ignore_if("gamma", 0);
    // Mitsuba has −z at the edges of the map, where we have it at the centre.
    return typed("environment", {{"file", reader.file(emitter.require("filename"))},
                                 {"radiance", paint(Vec3d(emitter.number("scale", 1)))},
                                 {"rotation", 180},
                                 {"transform", orientation_steps(to_world)}});
}

}  // namespace

void read_emitter(const Node& emitter, Reader& reader) {
    const Matrix to_world = emitter.matrix("to_world");
    if (emitter.type == "sunsky" || emitter.type == "sky" || emitter.type == "sun") {
        read_daylight(emitter, to_world, reader);
    } else {
        Value light = read_lamp(emitter, to_world, reader);
        if (light.is(Value::Kind::null)) return reader.leave_out(emitter, "its light is missing");
        reader.add_light(std::move(light), emitter);
    }
    emitter.ignore({"sampling_weight"});
    emitter.children("medium");  // a lamp finds out for itself what it is in
    reader.report_unread(emitter);
}

}  // namespace kaustik::mitsuba
