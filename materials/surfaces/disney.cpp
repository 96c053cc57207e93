#include "materials/optics/disney_model.h"
#include "materials/surfaces/material_types.h"

namespace kaustik {
namespace {

/// In the order of the model's members.
constexpr std::array disney_shares{"specular_tint", "sheen", "sheen_tint", "flatness", "clearcoat", "clearcoat_gloss"};

std::shared_ptr<Material> make_disney(const Parameters& parameters, MaterialReader& reader) {
    const Texture colour = reader.reflectance(parameters, "base_color"),
                  roughness = reader.fraction(parameters, "roughness");
    const Texture metallic = reader.fraction(parameters, "metallic"),
                  anisotropy = reader.fraction(parameters, "anisotropic");
    const Texture transmission = reader.fraction(parameters, "transmission");
    std::array<Texture, disney_shares.size()> shares;
    for (size_t i = 0; i < shares.size(); ++i) shares[i] = reader.fraction(parameters, disney_shares[i]);
    // The glass has no model for equal indices.
    constexpr float least_step = 2e-3f;
    const float ior = std::abs(parameters.number("ior") - 1) < least_step ? 1 + least_step : parameters.number("ior");

    const Lobes lobes{.diffuse = true, .glossy = true, .transmits = !is_black(transmission.average())};
    auto material = make_material(lobes, [=](const TexturePoint& point, float /*eta*/, Scattering& scattering) {
        constexpr float least_roughness = 0.031623f;  // α = 0.001
        const float rough = roughness.scalar(point),
                    stretch = std::sqrt(std::sqrt(1 - 0.9f * anisotropy.scalar(point)));
        const Microfacets facets(std::max(rough / stretch, least_roughness), std::max(rough * stretch, least_roughness),
                                 FacetDistribution::ggx);
        const auto at = [&](size_t i) { return shares[i].scalar(point); };
        scattering.set(Layered<Disney>{{colour.colour(point), facets, rough, metallic.scalar(point),
                                        transmission.scalar(point), ior, at(0), at(1), at(2), at(3), at(4), at(5)}});
        scattering.eta = ior;
    });
    material->anisotropic = !is_black(anisotropy.average());
    return material;
}

}  // namespace

MaterialTable::Entry disney_material() {
    const auto share = [](const char* name, double fallback, const char* summary) {
        return optional(name, types::scalar_texture(0, 1), fallback, summary);
    };
    return {
        {"disney",
         "Burley's principled material, as Mitsuba has it. It does not conserve energy exactly.",
         {optional("base_color", types::colour_texture(1), 0.5, "Of diffuse, metallic and transmitted light."),
          share("roughness", 0.5, "The microfacets' α is its square."),
          share("anisotropic", 0, "Stretches the highlight along u."), share("metallic", 0, "The share that is metal."),
          share("transmission", 0, "The share of the non-metal that is glass."),
          optional("ior", types::number(0.1, 10), 1.5, "Behind the front side, over that before it."),
          share("specular_tint", 0, "Gives the gloss the base colour's hue."),
          share("sheen", 0, "A glow at grazing angles, as of cloth."),
          share("sheen_tint", 0, "Gives the sheen the base colour's hue."),
          share("flatness", 0, "Flattens the diffuse part, as subsurface scattering does."),
          share("clearcoat", 0, "A second, colourless highlight."),
          share("clearcoat_gloss", 0, "Sharpens that highlight.")}},
        make_disney};
}

}  // namespace kaustik
