#include <fmt/format.h>

#include "materials/base/colour/spectrum.h"
#include "renderer/load/foreign/mitsuba/reader.h"

namespace kaustik::mitsuba {
namespace {

using Matrix3 = Imath::Matrix33<double>;

Value colour_of_spectrum(const std::function<float(float)>& spectrum, Use use) {
    return paint(use == Use::reflectance || use == Use::scalar ? reflected_colour(spectrum) : emitted_colour(spectrum));
}

Value blackbody(double kelvin, double scale) {
    return paint(emitted_colour(
        [&](float nanometres) { return float(scale) * blackbody_radiance(nanometres, float(std::max(kelvin, 1.))); }));
}

Value flat_spectrum(double level, Use use, const Reader& reader) {
    // In Mitsuba 3 an emitter with a flat spectrum is a little red, since white is daylight.
    if (use != Use::emission || reader.is_legacy) return paint(Vec3d(level));
    return paint(Vec3d(1.2048, 0.9484, 0.9087) * level);
}

/// From our (u, v), whose v is 1 minus Mitsuba's, to the place in Mitsuba's texture.
Matrix3 to_texture(const Node& texture) {
    const Matrix m = texture.matrix("to_uv");
    const double both = texture.number("uvscale", 1);
    const Matrix3 legacy(texture.number("uscale", both), 0, 0, 0, texture.number("vscale", both), 0,
                         texture.number("uoffset", 0), texture.number("voffset", 0), 1);
    // A 3×3 <matrix> holds the offset in the place of z, and the other steps in the place of w.
    const Matrix3 given(m[0][0], m[0][1], 0, m[1][0], m[1][1], 0, m[3][0] + m[2][0], m[3][1] + m[2][1], 1);
    return Matrix3(1, 0, 0, 0, -1, 0, 0, 1, 1) * legacy * given;
}

std::string wrap_mode(const Node& texture, const char* name, Reader& reader) {
    std::string mode = texture.text(name, texture.text("wrap_mode", "repeat"));
    if (mode == "one" || mode == "white") reader.approximate(texture, "the wrap mode 'one' is taken as 'clamp'");
    return mode == "zero" ? "black" : mode == "one" || mode == "white" ? "clamp" : mode;
}

Value read_bitmap(const Node& texture, Use use, Reader& reader) {
    const Value file = reader.file(texture.require("filename"));
    Value image = typed("image", {{"file", file}});
    // 0 leaves it to the file, and −1 is sRGB.
    const double gamma = texture.flag("raw", false) ? 1 : texture.number("gamma", 0);
    if (gamma != 0 || use == Use::scalar)
        image.set("color_space", gamma == 2.2                                                ? "gamma_2.2"
                                 : gamma > 0 || (gamma == 0 && is_linear_image(file.text())) ? "raw"
                                                                                             : "srgb");
    if (const std::string channel = texture.text("channel", use == Use::scalar ? "luminance" : ""); !channel.empty())
        image.set("channel", channel == "y" ? "luminance" : channel);
    if (texture.text("filter_type", "") == "nearest") image.set("filter", "nearest");
    const std::string wrap_u = wrap_mode(texture, "wrap_mode_u", reader),
                      wrap_v = wrap_mode(texture, "wrap_mode_v", reader);
    if (wrap_u != "repeat" || wrap_v != "repeat") image.set("wrap", Value::list({wrap_u, wrap_v}));
    set_uv_transform(image, to_texture(texture) * Matrix3(1, 0, 0, 0, -1, 0, 0, 1, 1));
    texture.ignore({"accel", "cache", "format", "max_anisotropy"});
    return gamma > 0 && gamma != 2.2 ? raised(image, gamma) : image;
}

/// Null for a type that is not one of these.
Value read_spectrum_plugin(const Node& spectrum, Use use, Reader& reader) {
    const std::string& type = spectrum.type;
    if (type == "uniform") return flat_spectrum(spectrum.number("value", 1), use, reader);
    if (type == "srgb" || type == "constvolume" || type == "rawconstant") {
        const Setting* colour = spectrum.find_any({"color", "value"});
        return colour ? read_paint(*colour, use, reader) : Value(1);
    }
    if (type == "d65")
        return product(read_paint(spectrum, "color", 1, Use::reflectance, reader),
                       paint(Vec3d(spectrum.number("scale", 1))));
    if (type == "blackbody") return blackbody(spectrum.require("temperature").number(), 1);
    return {};
}

Value read_pattern(const Node& texture, Use use, Reader& reader) {
    const std::string& type = texture.type;
    if (type == "bitmap") return read_bitmap(texture, use, reader);
    if (type == "checkerboard") {
        Value first = read_paint(texture, "color0", 0.4, use, reader),
              second = read_paint(texture, "color1", 0.2, use, reader);
        // Where it wants a number, Mitsuba 3 has the squares the other way round.
        if (use == Use::scalar && !reader.is_legacy) std::swap(first, second);
        Value checker = typed("uv_checker", {{"colors", Value::list({first, second})}});
        set_uv_transform(checker, to_texture(texture) * Matrix3().setScale(2.));
        return checker;
    }
    if (type == "scale") {
        const Node* nested = texture.child("texture");
        return product(nested ? read_texture(*nested, use, reader) : read_paint(texture, "value", 1, use, reader),
                       read_paint(texture, "scale", 1, use, reader));
    }
    if (type == "vertexcolors" || (type == "mesh_attribute" && texture.text("name", "") == "vertex_color")) {
        reader.approximate(texture, "the colours of OBJ and PLY files are taken as sRGB");
        return product(typed("vertex_color"), paint(Vec3d(texture.number("scale", 1))));
    }
    return read_spectrum_plugin(texture, use, reader);
}

}  // namespace

Value read_texture(const Node& texture, Use use, Reader& reader) {
    const Draft::Nested nested(reader, texture);
    Value result = read_pattern(texture, use, reader);
    if (result.is(Value::Kind::null)) {
        reader.leave_out(texture, "0.5 stands in");
        return 0.5;
    }
    reader.report_unread(texture);
    result.locate(texture.location);
    return result;
}

Value read_paint(const Setting& setting, Use use, Reader& reader) {
    if (setting.node) return read_texture(*setting.node, use, reader);
    if (setting.kind == "blackbody") return blackbody(setting.numbers[0], setting.numbers[1]);
    if (setting.kind == "spectrum table" || setting.kind == "spectrum file") {
        const std::vector<double> pairs = setting.texts.empty()
                                              ? setting.numbers
                                              : read_number_file(reader.find_file(setting.text()), setting.location);
        return colour_of_spectrum(tabulated_spectrum(pairs, false, setting.location), use);
    }
    if (setting.kind == "spectrum" && setting.numbers.size() == 1) return flat_spectrum(setting.number(), use, reader);
    const Vec3d colour = setting.vector();
    if (setting.kind != "srgb") return paint(colour);
    return paint(
        Rgb(srgb_to_linear(float(colour.x)), srgb_to_linear(float(colour.y)), srgb_to_linear(float(colour.z))));
}

Value read_paint(const Node& owner, std::string_view name, double fallback, Use use, Reader& reader) {
    const Setting* setting = owner.find(name);
    return setting ? read_paint(*setting, use, reader) : Value(fallback);
}

Vec3d read_constant(const Node& owner, std::string_view name, double fallback, Use use, Reader& reader) {
    const Value value = read_paint(owner, name, fallback, use, reader);
    if (!is_texture(value)) return value.vector();
    reader.warn(value.location,
                fmt::format("a texture for '{}' of {} is not read; {} stands in", name, owner.title(), fallback));
    return Vec3d(fallback);
}

}  // namespace kaustik::mitsuba
