#include <fmt/format.h>

#include "renderer/load/foreign/shared/coatings.h"
#include "renderer/load/foreign/shared/substances.h"
#include "renderer/load/foreign/tungsten/reader.h"

namespace kaustik::tungsten {
namespace {

Value read_bitmap(const Setting& name, const Node* settings, Use use, Reader& reader) {
    const Node defaults, &texture = settings ? *settings : defaults;
    const Value file = reader.file(name);
    const bool decodes = texture.flag("gamma_correct", true) && use == Use::colour && !is_linear_image(file.text());
    Value image = typed("image", {{"file", file}, {"color_space", decodes ? "gamma_2.2" : "raw"}});
    if (use == Use::alpha && reader.inspect_image(file).uses_alpha) image.set("channel", "a");
    if (!texture.flag("interpolate", true)) image.set("filter", "nearest");
    if (texture.flag("clamp", false)) image.set("wrap", "clamp");
    if (const double scale = texture.number("scale", 1); scale != 1) image.set("multiplier", std::max(scale, 0.));
    return image;
}

Value read_texture(const Node& texture, Use use, Reader& reader) {
    const Draft::Nested nested(reader, texture);
    Value result;
    if (texture.type == "bitmap") {
        result = read_bitmap(texture.require("file"), &texture, use, reader);
    } else if (texture.type == "constant") {
        result = paint(texture.vector("value", Vec3d(1)));
    } else if (texture.type == "checker") {
        const Value colours = Value::list(
            {paint(texture.vector("off_color", Vec3d(0.2))), paint(texture.vector("on_color", Vec3d(0.8)))});
        result = typed(
            "uv_checker",
            {{"colors", colours}, {"scale", Value::list({texture.number("res_u", 20), texture.number("res_v", 20)})}});
    } else {
        reader.leave_out(texture, "1 stands in");
        return 1;
    }
    reader.report_unread(texture);
    result.locate(texture.location);
    return result;
}

class BsdfReader {
public:
    BsdfReader(const Node& bsdf, Reader& reader) : bsdf_(bsdf), reader_(reader) {}

    Surface read() const {
        std::optional<Surface> surface = read_wrapper();
        if (!surface) {
            surface = read_model();
            if (!surface) {
                reader_.leave_out(bsdf_, "a diffuse one stands in");
                return {typed("diffuse", {{"albedo", product(albedo(), 0.5)}})};
            }
            if (!reader_.two_sided) reader_.make_one_sided(*surface);
        }
        read_bumps(*surface);
        bsdf_.ignore_if("albedo", 1);
        reader_.report_unread(bsdf_);
        return std::move(*surface);
    }

private:
    bool is(std::string_view type) const { return bsdf_.type == type; }
    /// The smooth type or its rough twin.
    bool is_kind(std::string_view type) const { return is(type) || is("rough_" + std::string(type)); }

    Value albedo() const { return at_most(1, read_paint(bsdf_, "albedo", 1, Use::colour, reader_)); }
    Value scalar(const char* name, double fallback, Use use = Use::scalar) const {
        return as_scalar(read_paint(bsdf_, name, fallback, use, reader_));
    }
    const Surface& part(const char* name) const {
        const Setting* setting = bsdf_.find(name);
        return setting ? read_bsdf(reader_.resolve(*setting, "bsdf"), reader_)
                       : reader_.surface("white", {typed("diffuse", {{"albedo", 1}})});
    }

    Value with_facets(Value material, double fallback) const {
        if (!bsdf_.type.starts_with("rough_")) return material;
        const Value alpha = scalar("roughness", fallback);
        set_roughness(material, alpha, alpha);
        const std::string distribution = bsdf_.text("distribution", "ggx");
        if (distribution == "phong") reader_.approximate(bsdf_, "the distribution 'phong' is taken as Beckmann's");
        material.set("distribution", distribution == "phong" ? "beckmann" : distribution);
        return material;
    }

    Value coat(double fallback_ior, const char* inner_bounces) const {
        const Vec3d depth = bsdf_.vector("sigma_a", Vec3d(0)) * bsdf_.number("thickness", 1);
        Value result = typed(
            "coated",
            {{"ior", bsdf_.number("ior", fallback_ior)}, {"crossing", "smooth"}, {"inner_bounces", inner_bounces}});
        if (depth != Vec3d(0)) result.set("absorption", paint(depth));
        return with_facets(std::move(result), 0.02);
    }

    Surface read_conductor() const {
        const bool has_index = bsdf_.find("eta") && bsdf_.find("k");
        const ComplexIndex metal =
            has_index ? ComplexIndex{paint(bsdf_.vector("eta", Vec3d(1))), paint(bsdf_.vector("k", Vec3d(1)))}
                      : metal_index(bsdf_.text("material", "Cu"), bsdf_.location);
        bsdf_.ignore({"material"});
        return {with_facets(typed("conductor", {{"ior", metal.n}, {"extinction", metal.k}, {"tint", albedo()}}), 0.1)};
    }

    Surface read_thin_sheet() const {
        Value sheet = typed("thin_dielectric", {{"ior", bsdf_.number("ior", 1.5)}});
        const Value thickness = read_paint(bsdf_, "thickness", 0.5, Use::scalar, reader_);
        const Vec3d depth =
            bsdf_.vector("sigma_a", Vec3d(0)) * (2 * (is_texture(thickness) ? 0.5 : thickness.vector().x));
        if (depth != Vec3d(0)) {
            reader_.approximate(bsdf_, "it absorbs as much at every angle as it does head on");
            sheet.set("transmittance",
                      at_most(1, paint(Vec3d(std::exp(-depth.x), std::exp(-depth.y), std::exp(-depth.z)))));
        }
        bsdf_.ignore_if("enable_interference", 0);
        return {sheet, true};
    }

    std::optional<Surface> read_model() const {
        if (is("lambert"))
            return Surface{typed("diffuse", {{"albedo", read_paint(bsdf_, "albedo", 1, Use::colour, reader_)}})};
        if (is("null") || is("forward")) {
            bsdf_.ignore({"albedo"});
            return is("null") ? Surface::black() : Surface::none();
        }
        if (is("mirror")) return Surface{typed("mirror", {{"reflectance", albedo()}})};
        if (is_kind("conductor")) return read_conductor();
        if (is_kind("plastic"))
            return coat_over(coat(1.5, "coloured"), {typed("diffuse", {{"albedo", albedo()}})}, reader_, bsdf_);
        if (is_kind("dielectric")) {
            const Value tint = albedo(), through = bsdf_.flag("enable_refraction", true) ? tint : Value(0);
            const Value glass = typed("dielectric", {{"ior", bsdf_.number("ior", 1.5)},
                                                     {"relative", true},
                                                     {"reflectance", tint},
                                                     {"transmittance", through}});
            return Surface{with_facets(glass, 0.1), true};
        }
        if (is("thinsheet")) return read_thin_sheet();
        if (is("oren_nayar")) {
            reader_.approximate(bsdf_, "light that bounces between its facets is left out");
            return Surface{typed(
                "oren_nayar", {{"albedo", albedo()}, {"sigma", product(scalar("roughness", 0.5), sigma_per_alpha)}})};
        }
        if (!is("phong") && !is("diffuse_transmission")) return {};
        const double share =
            std::clamp(is("phong") ? bsdf_.number("diffuse_ratio", 0.2) : bsdf_.number("transmittance", 0.5), 0., 1.);
        const Value some = product(albedo(), share), rest = product(albedo(), 1 - share);
        if (is("phong"))
            return Surface{
                typed("phong", {{"diffuse", some}, {"specular", rest}, {"exponent", bsdf_.number("exponent", 64)}})};
        return Surface{typed("translucent", {{"reflectance", rest}, {"transmittance", some}}), true};
    }

    std::optional<Surface> read_wrapper() const {
        if (is("mixed")) return reader_.mix(part("bsdf1"), part("bsdf0"), scalar("ratio", 0.5));
        if (is("transparency")) {
            Surface surface = part("base");
            if (const Value opacity = scalar("alpha", 1, Use::alpha); !surface.invisible)
                surface.material.set("opacity", opacity);
            return surface;
        }
        if (!is("smooth_coat") && !is("rough_coat")) return {};
        const Value copper = typed(
            "conductor",
            {{"ior", metal_index("Cu", {}).n}, {"extinction", metal_index("Cu", {}).k}, {"roughness", std::sqrt(0.1)}});
        Surface surface =
            coat_over(coat(1.3, "lost"), bsdf_.find("substrate") ? part("substrate") : Surface{copper}, reader_, bsdf_);
        if (!reader_.two_sided) reader_.make_one_sided(surface);
        return surface;
    }

    /// Tungsten's slope is the difference between a texel's two neighbours, whatever its size in the scene.
    void read_bumps(Surface& surface) const {
        const Value heights = read_paint(bsdf_, "bump", 0, Use::scalar, reader_), *file = heights.find("file");
        if (!file || surface.invisible) return;
        const Draft::ImageFacts& image = reader_.inspect_image(*file);
        add_bumps(surface, heights, 2 / std::sqrt(double(image.width) * image.height));
        surface.material.set("bump_units", "uv");
    }

    const Node& bsdf_;
    Reader& reader_;
};

}  // namespace

Value read_paint(const Node& owner, std::string_view name, double fallback, Use use, Reader& reader) {
    const Setting* setting = owner.find(name);
    if (!setting) return fallback;
    if (setting->node) return read_texture(*setting->node, use, reader);
    return setting->texts.empty() ? paint(setting->vector()) : read_bitmap(*setting, nullptr, use, reader);
}

const Surface& read_bsdf(const Node& bsdf, Reader& reader) {
    return reader.surface(bsdf, 0, [&] { return BsdfReader(bsdf, reader).read(); });
}

const Value* read_medium(const Node& owner, std::string_view name, Reader& reader) {
    const Setting* setting = owner.find(name);
    if (!setting) return nullptr;
    const Node& medium = reader.resolve(*setting, "medium");
    return reader.medium(&medium, [&] {
        if (medium.type != "homogeneous") {
            reader.leave_out(medium, "its space is empty");
            return Value();
        }
        const Setting *phase = medium.find("phase_function"), *transmittance = medium.find("transmittance");
        const auto type_of = [](const Setting& part) { return part.node ? part.node->type : part.text(); };
        const std::string scattering = phase ? type_of(*phase) : "isotropic";
        if (scattering != "isotropic" && scattering != "henyey_greenstein")
            reader.approximate(medium, fmt::format("its phase function '{}' is taken as isotropic", scattering));
        if (transmittance && type_of(*transmittance) != "exponential")
            reader.approximate(medium, "its transmittance is exponential");
        const double density = medium.number("density", 1);
        const double anisotropy = scattering == "henyey_greenstein" && phase->node ? phase->node->number("g", 0) : 0;
        Value keys = medium_keys(
            {medium.vector("sigma_a", Vec3d(0)) * density, medium.vector("sigma_s", Vec3d(0)) * density}, anisotropy);
        medium.ignore_if("max_bounces", 1024);
        reader.report_unread(medium);
        return keys;
    });
}

}  // namespace kaustik::tungsten
