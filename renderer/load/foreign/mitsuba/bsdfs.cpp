#include <fmt/format.h>

#include <numeric>

#include "materials/base/errors/limits.h"
#include "materials/base/files/text.h"
#include "renderer/load/foreign/mitsuba/reader.h"
#include "renderer/load/foreign/shared/coatings.h"
#include "renderer/load/foreign/shared/substances.h"
#include "renderer/load/models/statements.h"

namespace kaustik::mitsuba {
namespace {

double index_of_refraction(const Node& bsdf, const char* name, const char* fallback) {
    static const std::map<std::string, double> indices{
        {"vacuum", 1},        {"helium", 1.000036},        {"hydrogen", 1.000132},
        {"air", 1.000277},    {"carbon dioxide", 1.00045}, {"water", 1.333},
        {"acetone", 1.36},    {"ethanol", 1.361},          {"carbon tetrachloride", 1.461},
        {"glycerol", 1.4729}, {"benzene", 1.501},          {"silicone oil", 1.52045},
        {"bromine", 1.661},   {"water ice", 1.31},         {"fused quartz", 1.458},
        {"pyrex", 1.47},      {"acrylic glass", 1.49},     {"polypropylene", 1.49},
        {"bk7", 1.5046},      {"sodium chloride", 1.544},  {"amber", 1.55},
        {"pet", 1.575},       {"diamond", 2.419}};
    const Setting* setting = bsdf.find(name);
    if (setting && setting->texts.empty()) {
        if (!(setting->number() > 0)) setting->fail("an index above 0");
        return setting->number();
    }
    const auto found = indices.find(lower_case(setting ? setting->text() : fallback));
    if (found != indices.end()) return found->second;
    setting->fail("a number, or a name such as 'water' or 'bk7'");
}

class BsdfReader {
public:
    BsdfReader(const Node& bsdf, bool two_sided, Reader& reader)
        : bsdf_(bsdf), two_sided_(two_sided), reader_(reader) {}

    Surface read() {
        std::optional<Surface> surface = read_wrapper();
        if (!surface) {
            surface = read_model();
            if (!surface) {
                reader_.leave_out(bsdf_, "a grey diffuse one stands in");
                return Surface::grey();
            }
            if (!two_sided_) reader_.make_one_sided(*surface);
        }
        reader_.report_unread(bsdf_);
        return std::move(*surface);
    }

private:
    bool is(std::string_view type) const { return bsdf_.type == type; }
    /// The smooth type or its rough twin.
    bool is_kind(std::string_view type) const { return is(type) || is("rough" + std::string(type)); }

    Value colour(const char* name, double fallback) const {
        return at_most(1, read_paint(bsdf_, name, fallback, Use::reflectance, reader_));
    }
    Value share(const char* name, double fallback) const {
        return as_scalar(read_paint(bsdf_, name, fallback, Use::scalar, reader_));
    }

    double relative_index(const char* inside) const {
        return index_of_refraction(bsdf_, "int_ior", inside) / index_of_refraction(bsdf_, "ext_ior", "air");
    }

    /// Leaves out a key that would only repeat our default of 1.
    static Value with_tint(Value material, const char* key, const Value& tint) {
        if (!is_constant(tint, 1)) material.set(key, tint);
        return material;
    }

    Value with_facets(Value material) const {
        if (!bsdf_.type.starts_with("rough") && !is("pplastic") && !is("ward")) return material;
        const Value alpha = share("alpha", 0.1);
        set_roughness(material, bsdf_.find("alpha_u") ? share("alpha_u", 0) : alpha,
                      bsdf_.find("alpha_v") ? share("alpha_v", 0) : alpha);
        const std::string distribution = lower_case(bsdf_.text("distribution", "beckmann"));
        if (distribution != "ggx" && distribution != "beckmann")
            reader_.approximate(bsdf_,
                                fmt::format("the distribution '{}' is taken as Beckmann's", printable(distribution)));
        material.set("distribution", distribution == "ggx" ? "ggx" : "beckmann");
        bsdf_.ignore({"sample_visible"});
        return material;
    }

    std::optional<Surface> read_model() const {
        if (is("null")) return Surface::none();
        if (is_kind("diffuse")) return read_diffuse();
        if (is_kind("conductor")) return read_conductor();
        if (is_kind("dielectric") || is("thindielectric")) {
            Value glass = is("thindielectric") ? typed("thin_dielectric") : typed("dielectric", {{"relative", true}});
            glass.set("ior", relative_index("bk7"));
            glass = with_tint(with_facets(glass), "reflectance", colour("specular_reflectance", 1));
            return Surface{with_tint(glass, "transmittance", colour("specular_transmittance", 1)), true};
        }
        if (is_kind("plastic") || is("pplastic")) {
            if (is("pplastic")) reader_.approximate(bsdf_, "it is an ordinary rough plastic, without polarisation");
            const Value plastic =
                typed("coated", {{"albedo", colour("diffuse_reflectance", 0.5)},
                                 {"ior", relative_index("polypropylene")},
                                 {"inner_bounces", bsdf_.flag("nonlinear", false) ? "coloured" : "grey"}});
            return Surface{with_tint(with_facets(plastic), "specular", colour("specular_reflectance", 1))};
        }
        if (is_kind("coating")) return read_coating();
        if (is("principled") || is("principledthin")) return read_principled();
        if (is("difftrans"))
            return Surface{typed("translucent", {{"reflectance", 0}, {"transmittance", colour("transmittance", 0.5)}}),
                           true};
        if (!is("phong") && !is("ward")) return {};
        const Value diffuse = colour("diffuse_reflectance", 0.5), specular = colour("specular_reflectance", 0.2);
        if (is("phong")) {
            const Value exponent = as_scalar(read_paint(bsdf_, "exponent", 30, Use::scalar, reader_), 1e6);
            return Surface{typed("phong", {{"diffuse", diffuse}, {"specular", specular}, {"exponent", exponent}})};
        }
        reader_.approximate(bsdf_, "Ashikhmin and Shirley's model stands in");
        bsdf_.ignore({"variant"});
        return Surface{with_facets(typed("substrate", {{"diffuse", diffuse}, {"specular", specular}}))};
    }

    Surface read_diffuse() const {
        const Setting* given = bsdf_.find_any({"reflectance", "diffuse_reflectance"});
        const Value albedo = given ? read_paint(*given, Use::reflectance, reader_) : Value(0.5);
        if (is("diffuse")) return {typed("diffuse", {{"albedo", albedo}})};
        if (!bsdf_.flag("use_fast_approx", false))
            reader_.approximate(bsdf_, "light that bounces between its facets is left out");
        return {typed("oren_nayar",
                      {{"albedo", at_most(1, albedo)}, {"sigma", product(share("alpha", 0.2), sigma_per_alpha)}})};
    }

    Surface read_conductor() const {
        const Value tint = colour("specular_reflectance", 1);
        const std::string formula = bsdf_.text("material", reader_.is_legacy ? "Cu" : "none");
        const bool has_index = bsdf_.find("eta") || bsdf_.find("k");
        const double outside = reader_.is_legacy ? index_of_refraction(bsdf_, "ext_eta", "air") : 1;
        if (lower_case(formula) == "none" && !has_index) return {with_facets(typed("mirror", {{"reflectance", tint}}))};
        const ComplexIndex metal =
            lower_case(formula) == "none" ? ComplexIndex{0, 1} : metal_index(formula, bsdf_.location);
        const auto part = [&](const char* name, const Value& fallback) {
            const Setting* given = bsdf_.find(name);
            return at_most(1000, product(given ? read_paint(*given, Use::quantity, reader_) : fallback, 1 / outside));
        };
        return {with_tint(
            with_facets(typed("conductor", {{"ior", part("eta", metal.n)}, {"extinction", part("k", metal.k)}})),
            "tint", tint)};
    }

    Surface read_coating() const {
        const Vec3d depth = read_constant(bsdf_, "sigma_a", 0, Use::quantity, reader_) * bsdf_.number("thickness", 1);
        if (depth != Vec3d(0) || is("roughcoating"))
            reader_.approximate(bsdf_, "light that crosses the coat is dimmed by a simpler law");
        const Value coat =
            typed("coated", {{"ior", relative_index("bk7")}, {"absorption", paint(depth)}, {"inner_bounces", "lost"}});
        return coat_over(with_tint(with_facets(coat), "specular", colour("specular_reflectance", 1)),
                         read_bsdf(nested(1)[0].get(), true, reader_), reader_, bsdf_);
    }

    Surface read_principled() const {
        Value material = typed("disney", {{"base_color", colour("base_color", 0.5)}});
        constexpr std::pair<const char*, const char*> shares[]{
            {"roughness", "roughness"},     {"anisotropic", "anisotropic"},
            {"metallic", "metallic"},       {"spec_trans", "transmission"},
            {"spec_tint", "specular_tint"}, {"sheen", "sheen"},
            {"sheen_tint", "sheen_tint"},   {"flatness", "flatness"},
            {"clearcoat", "clearcoat"},     {"clearcoat_gloss", "clearcoat_gloss"}};
        for (const auto& [theirs, ours] : shares)
            if (bsdf_.find(theirs)) material.set(ours, share(theirs, 0));
        const double amplitude = std::sqrt(0.08 * std::clamp(bsdf_.number("specular", 0.5), 0., 8.));
        material.set("ior", bsdf_.number("eta", 2 / (1 - amplitude) - 1));
        bsdf_.ignore({"diffuse_reflectance_sampling_rate", "main_specular_sampling_rate", "clearcoat_sampling_rate",
                      "specular_reflectance_sampling_rate", "specular_transmittance_sampling_rate",
                      "diffuse_transmittance_sampling_rate"});
        const Value transmission = share("spec_trans", 0);
        if (is("principled")) return {material, !is_constant(transmission, 0)};

        reader_.approximate(bsdf_, "a mix of opaque, translucent and clear sheets stands in");
        const Value tint = *material.find("base_color"), ior = *material.find("ior");
        material.set("transmission", 0);
        const Value through = as_scalar(product(read_paint(bsdf_, "diff_trans", 0, Use::scalar, reader_), 0.5));
        const Surface leaf{typed("translucent", {{"reflectance", 0}, {"transmittance", tint}}), true};
        const Surface pane{
            typed("thin_dielectric", {{"ior", ior}, {"transmittance", tint}, {"roughness", share("roughness", 0.5)}}),
            true};
        const Surface matte = reader_.mix(reader_.surface("sheet", {material}), reader_.surface("leaf", leaf), through);
        return reader_.mix(reader_.surface("sheet", matte), reader_.surface("pane", pane), transmission);
    }

    std::vector<std::reference_wrapper<const Node>> nested(size_t least, size_t most = 1) const {
        std::vector<std::reference_wrapper<const Node>> parts;
        for (const Node* part : bsdf_.children("bsdf")) parts.emplace_back(*part);
        if (parts.size() < least || parts.size() > std::max(least, most))
            bsdf_.location.fail(fmt::format("{} cannot hold {} other bsdfs", bsdf_.title(), parts.size()));
        return parts;
    }

    const Surface& inner(const Node& part) const { return read_bsdf(part, two_sided_, reader_); }

    std::optional<Surface> read_wrapper() const {
        if (is("twosided")) {
            const auto sides = nested(1, 2);
            Surface surface = read_bsdf(sides[0], true, reader_);
            if (sides.size() == 1) return surface;
            const Surface& back = read_bsdf(sides[1], true, reader_);
            surface.material.set("back", reader_.name_of(back));
            surface.uses_uv |= back.needs_uv();
            return surface;
        }
        if (is("blendbsdf")) {
            const auto parts = nested(2);
            return reader_.mix(inner(parts[0]), inner(parts[1]), share("weight", 0.5));
        }
        if (is("mixturebsdf")) return read_mixture();
        if (!is("mask") && !is("bumpmap") && !is("bump") && !is("normalmap")) return {};

        Surface surface = inner(nested(1)[0]);
        if (is("mask")) {
            const Value opacity = share("opacity", 0.5), *own = surface.material.find("opacity");
            if (!surface.invisible) surface.material.set("opacity", own ? product(*own, opacity) : opacity);
            return surface;
        }
        const Node* map = bsdf_.child("texture");
        if (!map) bsdf_.location.fail(fmt::format("{} needs a texture", bsdf_.title()));
        if (!reader_.is_legacy && bsdf_.flag("use_shadowing_function", true))
            reader_.approximate(bsdf_, "its shadowing function is left out");
        bsdf_.ignore({"flip_invalid_normals"});
        if (!is("normalmap")) {
            add_bumps(surface, read_texture(*map, Use::scalar, reader_), bsdf_.number("scale", 1));
        } else if (const Value normals = read_texture(*map, Use::quantity, reader_);
                   is_texture(normals) && !surface.invisible) {
            surface.material.set("normal_map", normals);
            surface.material.set("normal_frame", "right_handed");
            surface.material.set("below_horizon", "absorb");
        }
        return surface;
    }

    /// A chain of mixes, with black for what the weights leave.
    Surface read_mixture() const {
        const auto parts = nested(1, limits::material_depth / 2);
        std::string text = bsdf_.require("weights").text();
        std::replace(text.begin(), text.end(), ',', ' ');
        std::string_view rest = trimmed(text);
        std::vector<double> weights(parts.size());
        for (double& weight : weights) weight = std::max(parse_real(take_word(rest), bsdf_.location), 0.);
        double so_far = std::max(1 - std::accumulate(weights.begin(), weights.end(), 0.), 0.);
        Surface result = Surface::black();
        for (size_t i = 0; i < parts.size(); ++i) {
            so_far += weights[i];
            if (weights[i] > 0)
                result = reader_.mix(reader_.surface("mixture", result), inner(parts[i]), weights[i] / so_far);
        }
        return result;
    }

    const Node& bsdf_;
    bool two_sided_;
    Reader& reader_;
};

Value read_homogeneous(const Node& medium, Reader& reader) {
    const auto coefficient = [&](const char* name, double fallback) {
        return read_constant(medium, name, fallback, Use::quantity, reader);
    };
    Coefficients coefficients;
    if (medium.find("sigma_a") || medium.find("sigma_s")) {
        coefficients = {coefficient("sigma_a", 0), coefficient("sigma_s", 0)};
    } else if (reader.is_legacy && !medium.find("sigma_t")) {
        const std::optional<Coefficients> measured = measured_medium(medium.text("material", "Skin1"));
        if (!measured) reader.approximate(medium, "its 'material' is unknown, and skin stands in");
        coefficients = measured ? *measured : *measured_medium("Skin1");
    } else {
        const Vec3d extinction = coefficient("sigma_t", 1),
                    albedo = read_constant(medium, "albedo", 0.75, Use::reflectance, reader);
        coefficients = {extinction * (Vec3d(1) - albedo), extinction * albedo};
    }
    double anisotropy = medium.number("g", 0);
    if (const Node* phase = medium.child("phase")) {
        if (phase->type == "hg") anisotropy = phase->number("g", 0.8);
        if (phase->type != "hg" && phase->type != "isotropic") reader.leave_out(*phase, "the isotropic one stands in");
    }
    const double scale = medium.number("scale", 1);
    medium.ignore(
        {"sample_emitters", "has_spectral_extinction", "strategy", "sampling_density", "medium_sampling_weight"});
    reader.report_unread(medium);
    return medium_keys({coefficients.absorption * scale, coefficients.scattering * scale}, anisotropy);
}

}  // namespace

const Surface& read_bsdf(const Node& bsdf, bool two_sided, Reader& reader) {
    return reader.surface(bsdf, two_sided, [&] { return BsdfReader(bsdf, two_sided, reader).read(); });
}

const Value* read_medium(const Node* medium, Reader& reader) {
    return reader.medium(medium, [&] {
        if (medium->type == "homogeneous") return read_homogeneous(*medium, reader);
        reader.leave_out(*medium, "its space is empty");
        return Value();
    });
}

}  // namespace kaustik::mitsuba
