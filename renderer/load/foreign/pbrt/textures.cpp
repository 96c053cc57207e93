#include <fmt/format.h>

#include "materials/base/colour/spectrum.h"
#include "renderer/load/foreign/pbrt/reader.h"
#include "renderer/load/foreign/shared/substances.h"
#include "renderer/load/models/statements.h"

namespace kaustik::pbrt {
namespace {

Vec3d with_unit_luminance(const Rgb& colour) {
    return luminance(colour) > 0 ? Vec3d(colour / luminance(colour)) : Vec3d(0);
}

Vec3d read_blackbody(const Setting& setting, const Reader& reader) {
    if (setting.numbers.empty() || !(setting.numbers[0] >= 100)) setting.fail("a temperature of at least 100 K");
    const auto kelvin = float(setting.numbers[0]);
    constexpr float wien_constant = 2.8977721e6f;  // in nanometres times kelvin
    const float peak = blackbody_radiance(wien_constant / kelvin, kelvin);
    const Rgb colour = emitted_colour([&](float nanometres) { return blackbody_radiance(nanometres, kelvin) / peak; });
    return reader.is_version_3 ? Vec3d(colour) * (setting.numbers.size() > 1 ? setting.numbers[1] : 1)
                               : with_unit_luminance(colour);
}

/// Empty for a name that is not built into pbrt, and so is that of a file.
std::optional<Vec3d> read_named_spectrum(const Setting& setting, Reader& reader) {
    const std::string& name = setting.text();
    if (name.starts_with("metal-")) {
        const size_t dash = name.rfind('-');
        const ComplexIndex metal = metal_index(name.substr(6, dash - 6), setting.location);
        return (name.ends_with("-k") ? metal.k : metal.n).vector();
    }
    if (const std::optional<Glass> glass = named_glass(name)) return Vec3d(glass->ior);
    // The CIE's chromaticities of its illuminants.
    static const std::map<std::string, Vec2> illuminants{
        {"stdillum-A", {0.44757f, 0.40745f}},   {"stdillum-D50", {0.34567f, 0.35850f}},
        {"stdillum-D65", {0.31271f, 0.32902f}}, {"stdillum-F1", {0.31310f, 0.33727f}},
        {"stdillum-F2", {0.37208f, 0.37529f}},  {"stdillum-F3", {0.40910f, 0.39430f}},
        {"stdillum-F4", {0.44018f, 0.40329f}},  {"stdillum-F5", {0.31379f, 0.34531f}},
        {"stdillum-F6", {0.37790f, 0.38835f}},  {"stdillum-F7", {0.31292f, 0.32933f}},
        {"stdillum-F8", {0.34588f, 0.35875f}},  {"stdillum-F9", {0.37417f, 0.37281f}},
        {"stdillum-F10", {0.34609f, 0.35986f}}, {"stdillum-F11", {0.38052f, 0.37713f}},
        {"stdillum-F12", {0.43695f, 0.40441f}}, {"illum-acesD60", {0.32168f, 0.33767f}}};
    const auto found = illuminants.find(name);
    if (found == illuminants.end() || reader.is_version_3) return {};
    const Vec2& xy = found->second;
    return with_unit_luminance(xyz_to_rgb({xy.x, xy.y, 1 - xy.x - xy.y}));
}

void set_mapping(Value& flat, const Node& texture, Reader& reader) {
    const std::string mapping = texture.text("mapping", "uv");
    const double u_offset = texture.number("udelta", 0), v_offset = texture.number("vdelta", 0);
    if (mapping == "uv")
        return set_uv_transform(
            flat, {texture.number("uscale", 1), 0, 0, 0, texture.number("vscale", 1), 0, u_offset, v_offset, 1});

    reader.approximate(texture,
                       fmt::format("its mapping '{}' is laid out in each shape's own space", printable(mapping)));
    if (mapping != "planar") {
        flat.set("mapping",
                 typed(mapping == "cylindrical" ? "cylindrical" : "spherical", {{"axis", triple({0, 0, 1})}}));
        return;
    }
    // pbrt gives the gradients of u and v, and we the edges along them.
    const Vec3d u = texture.vector("v1", {1, 0, 0}), v = texture.vector("v2", {0, 1, 0}), normal = u.cross(v);
    if (normal.length2() == 0) texture.location.fail("'v1' and 'v2' must span a plane");
    flat.set("mapping", typed("planar", {{"edge_u", triple(v.cross(normal) / normal.length2())},
                                         {"edge_v", triple(normal.cross(u) / normal.length2())}}));
    set_uv_transform(flat, {1, 0, 0, 0, 1, 0, u_offset, v_offset, 1});
}

Value read_image_map(const Node& texture, Reader& reader) {
    const Value file = reader.file(texture.require("filename"));
    Value image = typed("image", {{"file", file}});
    const bool is_linear = is_linear_image(file.text());
    std::string encoding = texture.text("encoding", texture.flag("gamma", !is_linear) ? "sRGB" : "linear");
    if (is_linear && !reader.is_version_3) encoding = "linear";
    const double gamma = encoding.starts_with("gamma ")
                             ? parse_real(trimmed(std::string_view(encoding).substr(6)), texture.location)
                             : 1;
    image.set("color_space", encoding == "sRGB" ? "srgb" : gamma == 2.2 ? "gamma_2.2" : "raw");

    const bool may_have_alpha = !file.text().ends_with(".jpg") && texture.id == "float" && !reader.is_version_3;
    if (may_have_alpha && reader.inspect_image(file).uses_alpha) image.set("channel", "a");
    if (texture.id == "float" && reader.is_version_3) image.set("channel", "luminance");
    if (texture.text("filter", "") == "point") image.set("filter", "nearest");
    if (const std::string wrap = texture.text("wrap", "repeat"); wrap != "repeat") image.set("wrap", wrap);
    set_mapping(image, texture, reader);
    texture.ignore({"trilinear", "maxanisotropy"});

    const double scale = std::max(texture.number("scale", 1), 0.);
    if (!texture.flag("invert", false)) return product(gamma == 2.2 ? image : raised(image, gamma), scale);
    // pbrt scales first: 1 − scale · value.
    image.set("invert", true);
    image.set("multiplier", scale);
    image.set("bias", 1 - scale);
    if (gamma != 1 && gamma != 2.2)
        reader.approximate(texture, "an inverted image is taken as linear, whatever its gamma");
    return image;
}

/// Null for an unknown type.
Value read_pattern(const Node& texture, Use use, Reader& reader) {
    const std::string& type = texture.type;
    const auto part = [&](const char* name, double fallback) {
        return read_paint(texture, name, fallback, reader, use);
    };
    if (type == "imagemap") return read_image_map(texture, reader);
    if (type == "constant") return part("value", 1);
    if (type == "scale")
        return product(product(part("tex", 1), part("scale", 1)), product(part("tex1", 1), part("tex2", 1)));
    if (type == "mix")
        return typed("blend", {{"colors", Value::list({part("tex1", 0), part("tex2", 1)})},
                               {"amount", as_scalar(part("amount", 0.5))}});
    if (type == "checkerboard") {
        const bool is_solid = texture.number("dimension", 2) == 3;
        Value checker =
            typed(is_solid ? "checker" : "uv_checker", {{"colors", Value::list({part("tex1", 1), part("tex2", 0)})}});
        is_solid ? reader.approximate(texture, "a solid one is laid out in each shape's own space")
                 : set_mapping(checker, texture, reader);
        texture.ignore({"aamode"});
        return checker;
    }
    if (type != "fbm" && type != "wrinkled" && type != "windy" && type != "marble") return {};
    reader.approximate(texture, "a noise of our own stands in");
    const double octaves = std::clamp(std::round(texture.number("octaves", 8)), 1., 16.);
    texture.ignore({"roughness", "variation"});
    return typed(type == "marble" ? "marble" : "noise", {{"octaves", octaves}, {"scale", texture.number("scale", 1)}});
}

const Node& texture_of(const Setting& setting, const Reader& reader) {
    if (setting.node) return *setting.node;
    const auto as_float = reader.float_textures.find(setting.text());
    return as_float != reader.float_textures.end()
               ? *as_float->second
               : *defined(reader.colour_textures, "texture", setting.text(), setting.location);
}

}  // namespace

Vec3d read_spectrum(const Setting& setting, Use use, Reader& reader) {
    if (setting.kind == "blackbody") return read_blackbody(setting, reader);
    if (setting.kind == "xyz") return Vec3d(xyz_to_rgb(Vec3(setting.vector())));
    if (setting.kind != "spectrum") return setting.vector();

    if (const std::optional<Vec3d> named = setting.texts.empty() ? std::nullopt : read_named_spectrum(setting, reader))
        return *named;
    const std::vector<double> pairs =
        setting.texts.empty() ? setting.numbers : read_number_file(reader.find_file(setting.text()), setting.location);
    const auto spectrum = tabulated_spectrum(pairs, reader.is_version_3, setting.location);
    // Version 3 turns every spectrum into RGB as if it were a light. Version 4 gives lights a luminance of 1.
    if (reader.is_version_3) return Vec3d(emitted_colour(spectrum));
    return use == Use::emission ? with_unit_luminance(emitted_colour(spectrum)) : Vec3d(reflected_colour(spectrum));
}

Vec3d read_spectrum(const Node& owner, std::string_view name, double fallback, Use use, Reader& reader) {
    const Value value = read_paint(owner, name, fallback, reader, use);
    if (!is_texture(value)) return value.vector();
    reader.warn(owner.location,
                fmt::format("a texture for '{}' of {} is not read; {} stands in", name, owner.title(), fallback));
    return Vec3d(fallback);
}

Value read_paint(const Node& owner, std::string_view name, double fallback, Reader& reader, Use use) {
    const Setting* setting = owner.find(name);
    if (!setting) return fallback;
    if (setting->kind != "texture") return paint(read_spectrum(*setting, use, reader));

    const Node& texture = texture_of(*setting, reader);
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

}  // namespace kaustik::pbrt
