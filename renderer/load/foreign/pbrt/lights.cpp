#include "renderer/load/foreign/pbrt/reader.h"

namespace kaustik::pbrt {
namespace {

/// What a light with this "power" or "illuminance" is multiplied by, if it gives `per_unit` at a strength of 1.
double rating(const Node& light, const char* name, double per_unit) {
    const double asked = light.number(name, 0);
    return asked > 0 && per_unit > 0 ? asked / per_unit : 1;
}

Value read_spot(const Node& light, const Matrix& to_world, Reader& reader) {
    const Vec3d from = light.vector("from", Vec3d(0)), to = light.vector("to", {0, 0, 1});
    const double outer = std::min(light.number("coneangle", 30), 180.),
                 inner = std::clamp(outer - light.number("conedeltaangle", 5), 0., std::max(outer, 0.));
    const auto drop = [](double degrees) { return 1 - std::cos(degrees * std::numbers::pi / 180); };
    const Vec3d intensity =
        read_light_colour(light, "I", reader) * rating(light, "power", std::numbers::pi * (drop(inner) + drop(outer)));
    return typed("spot", {{"position", triple(from * to_world)},
                          {"direction", triple(moved_vector(to - from, to_world))},
                          {"intensity", paint(intensity)},
                          {"inner_angle", inner},
                          {"outer_angle", outer},
                          {"falloff", reader.is_version_3 ? "quartic" : "smooth"}});
}

Value read_infinite(const Node& light, const Matrix& to_world, Reader& reader) {
    const Vec3d colour = read_light_colour(light, "L", reader);
    const Setting* file = light.find_any({"filename", "mapname"});
    if (!file)
        return typed("environment", {{"radiance", paint(colour * rating(light, "illuminance", std::numbers::pi))}});

    const Value path = reader.file(*file);
    Value sky = typed("environment", {{"file", path}, {"radiance", paint(colour)}});
    // Version 3 has lat-long maps about z, which are the mirror image of ours.
    const bool is_lat_long = file->name == "mapname";
    if (!is_lat_long) sky.set("layout", "equal_area");
    sky.set("transform",
            orientation_steps(is_lat_long ? from_axes({0, -1, 0}, {0, 0, 1}, {1, 0, 0}) * to_world : to_world));
    if (const double illuminance = light.number("illuminance", 0); illuminance > 0) {
        reader.approximate(light, "its 'illuminance' is that of a surface which faces +y");
        sky.set("lux", 683 * illuminance * luminance(Rgb(Vec3(colour))));
    }
    return sky;
}

Value read_projection(const Node& light, const Matrix& to_world, Reader& reader) {
    const Setting* name = light.find_any({"filename", "mapname"});
    if (!name) return {};
    reader.approximate(light, "its picture is as bright at the rim as in the middle");
    const Value file = reader.file(*name);
    const Draft::ImageFacts& image = reader.inspect_image(file);
    constexpr double half_degree = std::numbers::pi / 360;
    const double smaller_side = std::tan(light.number("fov", reader.is_version_3 ? 45 : 90) * half_degree);
    return typed("projector",
                 {{"position", triple(Vec3d(0) * to_world)},
                  {"direction", triple(moved_vector({0, 0, 1}, to_world))},
                  {"up", triple(moved_vector({0, 1, 0}, to_world))},
                  {"file", file},
                  {"intensity", paint(read_light_colour(light, "I", reader))},
                  {"fov", std::atan(smaller_side * image.height / std::min(image.width, image.height)) / half_degree}});
}

/// Null for an unknown type.
Value read_lamp(const Node& light, const Matrix& to_world, Reader& reader) {
    const std::string& type = light.type;
    if (type == "spot") return read_spot(light, to_world, reader);
    if (type == "infinite" || type == "exinfinite") return read_infinite(light, to_world, reader);
    if (type == "projection") return read_projection(light, to_world, reader);
    const Vec3d from = light.vector("from", Vec3d(0));
    if (type == "distant")
        return typed("directional",
                     {{"direction", triple(moved_vector(light.vector("to", {0, 0, 1}) - from, to_world))},
                      {"irradiance", paint(read_light_colour(light, "L", reader) * rating(light, "illuminance", 1))}});
    if (type != "point" && type != "goniometric") return {};
    // The image of a goniometric light is reported as unread.
    return typed(
        "point",
        {{"position", triple(from * to_world)},
         {"intensity", paint(read_light_colour(light, "I", reader) * rating(light, "power", 4 * std::numbers::pi))}});
}

}  // namespace

Vec3d read_light_colour(const Node& light, const char* name, Reader& reader) {
    light.ignore({"samples", "nsamples"});
    return read_spectrum(light, name, 1, Use::emission, reader) *
           read_spectrum(light, "scale", 1, Use::reflectance, reader) * reader.exposure;
}

void read_light(const Placed& light, Reader& reader) {
    Value lamp = read_lamp(*light.node, light.state.start, reader);
    if (lamp.is(Value::Kind::null)) return reader.leave_out(*light.node, "its light is missing");
    if (light.state.start != light.state.end) reader.approximate(*light.node, "it does not move");
    reader.add_light(std::move(lamp), *light.node);
    reader.report_unread(*light.node);
}

}  // namespace kaustik::pbrt
