#include <fmt/format.h>

#include "renderer/load/foreign/pbrt/reader.h"
#include "renderer/load/foreign/shared/coatings.h"
#include "renderer/load/foreign/shared/substances.h"

namespace kaustik::pbrt {
namespace {

Coefficients read_coefficients(const Node& node, const char* preset_key, const Coefficients& fallback, Reader& reader) {
    Coefficients result = fallback;
    if (const std::string preset = node.text(preset_key, ""); !preset.empty()) {
        const std::optional<Coefficients> measured = measured_medium(preset);
        if (!measured)
            reader.warn(node.location,
                        fmt::format("the measured medium '{}' is not read; the default stands in", preset));
        result = measured.value_or(fallback);
    }
    if (node.find("sigma_a")) result.absorption = read_spectrum(node, "sigma_a", 1, Use::quantity, reader);
    if (node.find("sigma_s")) result.scattering = read_spectrum(node, "sigma_s", 1, Use::quantity, reader);
    const double scale = node.number("scale", 1);
    return {result.absorption * scale, result.scattering * scale};
}

class MaterialReader {
public:
    MaterialReader(const Node& material, Reader& reader) : node_(material), reader_(reader) {}

    Surface read() const {
        std::optional<Surface> surface = read_common();
        if (!surface) surface = read_version_4();
        if (!surface) surface = read_version_3();
        if (!surface) {
            reader_.leave_out(node_, "a grey diffuse one stands in");
            return Surface::grey();
        }
        for (const char* name : {"displacement", "bumpmap"})
            add_bumps(*surface, read_paint(node_, name, 0, reader_), 1);
        if (const Setting* file = node_.find("normalmap"); file && !surface->invisible) {
            surface->material.set("normal_map", typed("image", {{"file", reader_.file(*file)}}));
            surface->material.set("normal_frame", "right_handed");
            surface->material.set("below_horizon", "absorb");
        }
        node_.ignore({"remaproughness", "maxdepth", "nsamples"});
        reader_.report_unread(node_);
        return std::move(*surface);
    }

private:
    bool is(std::string_view type) const { return node_.type == type; }
    Value colour(const char* name, double fallback) const {
        return at_most(1, read_paint(node_, name, fallback, reader_));
    }
    Value scalar(const std::string& name, double fallback, double high = 1) const {
        return as_scalar(read_paint(node_, name, fallback, reader_), high);
    }
    double index(const char* name, double fallback = 1.5) const {
        return std::clamp(read_spectrum(node_, name, fallback, Use::quantity, reader_).y, 0.1, 10.);
    }

    /// The α of microfacets. Below 0.001, pbrt takes a surface as smooth.
    Value alpha(const std::string& name, const Value& fallback) const {
        const Value given = node_.find(name) ? scalar(name, 0) : fallback;
        if (!node_.flag("remaproughness", true)) return !is_texture(given) && given.number() < 1e-3 ? Value(0) : given;
        if (!reader_.is_version_3) return raised(given, 0.5);
        if (is_texture(given)) {
            reader_.approximate(node_, "the remapping of a textured roughness follows a power law");
            return product(raised(given, 0.53), 1.6);
        }
        if (given.number() == 0 && is("glass")) return 0;
        const double x = std::log(std::max(given.number(), 1e-3));
        return 1.62142 + x * (0.819955 + x * (0.1734 + x * (0.0171201 + x * 0.000640711)));
    }

    Value with_facets(Value material, double fallback, const std::string& prefix = "") const {
        const Value both = scalar(prefix + "roughness", fallback);
        set_roughness(material, alpha(prefix + "uroughness", both), alpha(prefix + "vroughness", both));
        material.set("distribution", "ggx_correlated");
        return material;
    }

    const Surface& named(const std::string& name) const {
        return read_material(defined(reader_.materials, "material", name, node_.location), reader_);
    }

    std::optional<Surface> read_common() const {
        if (is("") || is("none") || is("interface")) return Surface::none();
        if (is("diffuse")) return Surface{typed("diffuse", {{"albedo", colour("reflectance", 0.5)}})};
        if (is("conductor") || is("metal")) return Surface{with_facets(conductor(""), is("metal") ? 0.01 : 0)};
        if (is("dielectric") || is("thindielectric") || is("glass")) return read_glass();
        if (is("subsurface") || is("kdsubsurface")) return read_subsurface();
        if (is("hair")) return read_hair();
        if (!is("mix")) return {};
        if (const Setting* names = node_.find("materials")) {
            if (names->texts.size() != 2) names->fail("the names of two materials");
            return reader_.mix(named(names->texts[0]), named(names->texts[1]), scalar("amount", 0.5));
        }
        return reader_.mix(named(node_.require("namedmaterial2").text()), named(node_.require("namedmaterial1").text()),
                           scalar("amount", 0.5));
    }

    /// `outside` is the index of what lies over it.
    Value conductor(const std::string& prefix, double outside = 1) const {
        const bool has_index = node_.find(prefix + "eta") || node_.find(prefix + "k"),
                   has_colour = node_.find("reflectance");
        ComplexIndex metal = metal_index("Cu", node_.location);
        if (node_.find(prefix + "eta")) metal.n = read_paint(node_, prefix + "eta", 1, reader_, Use::quantity);
        if (node_.find(prefix + "k")) metal.k = read_paint(node_, prefix + "k", 1, reader_, Use::quantity);
        Value tint = 1;
        if (has_colour) {
            const Value reflectance = at_most(0.9999, colour("reflectance", 1));
            if (has_index || is_texture(reflectance)) {
                reader_.approximate(node_, has_index ? "its 'reflectance' tints the metal that its index gives"
                                                     : "a textured 'reflectance' is the same at every angle");
                if (!has_index) metal = {0, 1};
                tint = reflectance;
            } else {
                const Vec3d r = reflectance.vector();
                metal = {1, product(raised(paint(r / (Vec3d(1) - r)), 0.5), 2)};
            }
        }
        Value result = typed("conductor", {{"ior", at_most(1000, product(metal.n, 1 / outside))},
                                           {"extinction", at_most(1000, product(metal.k, 1 / outside))}});
        if (!is_constant(tint, 1)) result.set("tint", tint);
        return result;
    }

    Surface read_glass() const {
        const Setting* given = node_.find_any({"eta", "index"});
        const double ior = given ? index(given->name.c_str()) : 1.5;
        if (is("thindielectric")) return {typed("thin_dielectric", {{"ior", ior}}), true};
        Value glass = with_facets(typed("dielectric", {{"ior", ior}}), 0);
        const std::optional<Glass> named =
            given && given->kind == "spectrum" && !given->texts.empty() ? named_glass(given->text()) : std::nullopt;
        if (given && given->kind == "spectrum" && !named)
            reader_.approximate(node_, "its index is the same at every wavelength");
        glass.set(named ? "abbe" : "relative", named ? Value(named->abbe) : Value(true));
        if (node_.find("Kr")) glass.set("reflectance", colour("Kr", 1));
        if (node_.find("Kt")) glass.set("transmittance", colour("Kt", 1));
        return {glass, true};
    }

    Surface read_subsurface() const {
        reader_.approximate(node_, "a random walk under a surface that light crosses diffusely stands in");
        Value material;
        if (const Setting* looks = node_.find_any({"reflectance", "Kd"}); looks || is("kdsubsurface")) {
            const Vec3d free_path = read_spectrum(node_, "mfp", 1, Use::quantity, reader_) * node_.number("scale", 1);
            const Value tint = looks ? colour(looks->name.c_str(), 1) : Value(0.5);
            material = typed("subsurface",
                             {{"color", is_texture(tint) ? Value(0.99) : tint}, {"mean_free_path", paint(free_path)}});
            if (is_texture(tint)) material.set("tint", tint);
        } else {
            material = subsurface_like(read_coefficients(node_, "name", *measured_medium("wholemilk"), reader_),
                                       node_.number("g", 0));
        }
        material.set("ior", index("eta", 1.33));
        material.set("roughness", *with_facets(Value::object(), 0).find("roughness"));
        return {material, true};
    }

    Surface read_hair() const {
        reader_.approximate(node_, "a plastic of its colour stands in");
        Value tint = 0.5;
        if (const Setting* given = node_.find_any({"reflectance", "color"})) {
            tint = colour(given->name.c_str(), 0.5);
        } else {
            // The pigments of d'Eon et al. (2011), and the colour that Chiang et al. (2016) give an absorption.
            const Vec3d pigments =
                Vec3d(0.419, 0.697, 1.37) * node_.number("eumelanin", node_.find("pheomelanin") ? 0 : 1.3) +
                Vec3d(0.187, 0.4, 1.05) * node_.number("pheomelanin", 0);
            const Vec3d root =
                raised(paint(node_.find("sigma_a") ? read_spectrum(node_, "sigma_a", 1, Use::quantity, reader_)
                                                   : pigments),
                       0.5)
                    .vector();
            constexpr double per_root = 5.89;  // for the default roughness
            tint =
                paint(Vec3d(std::exp(-per_root * root.x), std::exp(-per_root * root.y), std::exp(-per_root * root.z)));
        }
        node_.ignore({"beta_m", "beta_n", "alpha"});
        return {typed("plastic", {{"albedo", tint}, {"ior", index("eta", 1.55)}, {"roughness", 0.4}})};
    }

    /// The layer under its surface absorbs as a medium of extinction 1 does.
    Value coat(const std::string& prefix) const {
        node_.ignore_if("albedo", 0);
        node_.ignore({"g"});
        const double thickness = read_spectrum(node_, "thickness", 0.01, Use::quantity, reader_).y;
        return with_facets(typed("coated", {{"ior", index((prefix + "eta").c_str())}, {"absorption", thickness}}), 0,
                           prefix);
    }

    std::optional<Surface> read_version_4() const {
        if (is("coateddiffuse"))
            return coat_over(coat(""), {typed("diffuse", {{"albedo", colour("reflectance", 0.5)}})}, reader_, node_);
        if (is("coatedconductor")) {
            const Value top = coat("interface."),
                        base = with_facets(conductor("conductor.", top.find("ior")->number()), 0, "conductor.");
            if (!is_constant(*top.find("roughness"), 0) || !is_constant(*base.find("roughness"), 0))
                reader_.approximate(node_,
                                    "when either surface is rough, light crosses the coat as if it were flat, and "
                                    "bounces under it once");
            return coat_over(top, {base}, reader_, node_);
        }
        if (!is("diffusetransmission")) return {};
        const auto part = [&](const char* name) {
            return at_most(1, product(read_paint(node_, name, 0.25, reader_), paint(Vec3d(node_.number("scale", 1)))));
        };
        return Surface{
            typed("translucent", {{"reflectance", part("reflectance")}, {"transmittance", part("transmittance")}}),
            true};
    }

    /// Version 3 adds the gloss to the diffuse part.
    Value added_gloss(const Value& gloss, double ior) const {
        return with_facets(
            typed("coated", {{"albedo", colour("Kd", 0.25)}, {"specular", gloss}, {"ior", ior}, {"crossing", "free"}}),
            0.1);
    }

    Surface read_uber() const {
        const double ior = index(node_.find("eta") ? "eta" : "index");
        const Value gloss = colour("Ks", 0.25), mirror = colour("Kr", 0), through = colour("Kt", 0);
        Surface surface{added_gloss(gloss, ior)};
        if (is_constant(gloss, 0)) {
            surface.material.set("specular", mirror);
            surface.material.set("roughness", 0);
            std::erase_if(surface.material.edit_children(), [](const Value& key) { return key.key == "roughness_v"; });
        } else if (!is_constant(mirror, 0)) {
            reader_.approximate(node_, "beside 'Ks', its 'Kr' is left out");
        }
        if (!is_constant(through, 0)) {
            reader_.approximate(node_, "its 'Kt' is mixed with the rest, and not added to it");
            const Surface glass{typed("dielectric", {{"ior", ior}, {"relative", true}}), true};
            surface = reader_.mix(reader_.surface(node_.id + " opaque", surface),
                                  reader_.surface(node_.id + " glass", glass), through);
        }
        if (const Value opacity = scalar("opacity", 1); !is_constant(opacity, 1))
            surface.material.set("opacity", opacity);
        return surface;
    }

    Surface read_disney() const {
        reader_.approximate(node_, "Mitsuba's variant of the model stands in");
        Value material = typed("disney", {{"base_color", colour("color", 0.5)},
                                          {"ior", index("eta")},
                                          {"roughness", scalar("roughness", 0.5)},
                                          {"sheen_tint", scalar("sheentint", 0.5)},
                                          {"clearcoat_gloss", scalar("clearcoatgloss", 1)},
                                          {"specular_tint", scalar("speculartint", 0)},
                                          {"transmission", scalar("spectrans", 0)}});
        for (const char* name : {"metallic", "anisotropic", "sheen", "clearcoat", "flatness"})
            if (node_.find(name)) material.set(name, scalar(name, 0));
        for (const char* name : {"thin", "scatterdistance"}) node_.ignore_if(name, 0);
        return {material, !is_constant(*material.find("transmission"), 0)};
    }

    std::optional<Surface> read_version_3() const {
        if (is("matte")) {
            const Value albedo = colour("Kd", 0.5), sigma = scalar("sigma", 0, 90);
            return Surface{is_constant(sigma, 0) ? typed("diffuse", {{"albedo", albedo}})
                                                 : typed("oren_nayar", {{"albedo", albedo}, {"sigma", sigma}})};
        }
        // Its Fresnel term is that of light which leaves glass, and scenes were tuned to that.
        if (is("plastic")) return Surface{added_gloss(colour("Ks", 0.25), 1 / 1.5)};
        if (is("mirror")) return Surface{typed("mirror", {{"reflectance", colour("Kr", 0.9)}})};
        if (is("substrate"))
            return Surface{with_facets(
                typed("substrate", {{"diffuse", colour("Kd", 0.5)}, {"specular", colour("Ks", 0.5)}}), 0.1)};
        if (is("uber")) return read_uber();
        if (is("disney")) return read_disney();
        if (!is("translucent")) return {};
        if (!is_constant(colour("Ks", 0.25), 0)) reader_.approximate(node_, "its 'Ks' is left out");
        node_.ignore({"roughness"});
        const Value diffuse = colour("Kd", 0.25);
        return Surface{typed("translucent", {{"reflectance", product(diffuse, colour("reflect", 0.5))},
                                             {"transmittance", product(diffuse, colour("transmit", 0.5))}}),
                       true};
    }

    const Node& node_;
    Reader& reader_;
};

}  // namespace

const Surface& read_material(const Node* material, Reader& reader) {
    if (!material) return reader.surface("grey", Surface::grey());
    if (material->family == "reference")
        material = defined(reader.materials, "material", material->type, material->location);
    return reader.surface(*material, 0, [&] { return MaterialReader(*material, reader).read(); });
}

const Value* read_medium(const Node* reference, Reader& reader) {
    if (!reference) return nullptr;
    const Node& medium = *defined(reader.media, "medium", reference->type, reference->location);
    return reader.medium(&medium, [&] {
        if (medium.type != "homogeneous") {
            reader.leave_out(medium, "its space is empty");
            return Value();
        }
        const Coefficients fallback =
            reader.is_version_3 ? *measured_medium("wholemilk") : Coefficients{Vec3d(1), Vec3d(1)};
        Value keys = medium_keys(read_coefficients(medium, "preset", fallback, reader), medium.number("g", 0));
        medium.ignore_if("Le", 0);
        medium.ignore({"Lescale"});
        reader.report_unread(medium);
        return keys;
    });
}

}  // namespace kaustik::pbrt
