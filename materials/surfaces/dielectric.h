#pragma once

#include "materials/optics/refractor.h"
#include "materials/surfaces/roughness.h"
#include "materials/surfaces/solid.h"

namespace kaustik {

struct DielectricRecipe {
    Texture tint, gloss;
    Roughness roughness;
    float fixed_eta;  // 0 if it depends on the surroundings
    bool thin;

    template <class Real>
    void operator()(const auto& point, const Real& eta, auto& scattering) const {
        const Real ratio = fixed_eta > 0 ? fixed_eta : eta;
        scattering.set(RefractorOf<Real>{roughness.at(point), ratio, tint.colour(point), thin, gloss.colour(point)});
        if (!thin) scattering.eta = ratio;
    }
};

inline Parameter transmittance_parameter() {
    return optional("transmittance", types::colour_texture(1), 1, "Tints light each time it crosses the surface.");
}

inline Parameter reflectance_parameter() {
    return optional("reflectance", types::colour_texture(1), 1, "Tints the light that it reflects.");
}

inline std::shared_ptr<Material> make_dielectric(const Parameters& parameters, MaterialReader& reader) {
    const Texture tint = reader.reflectance(parameters, "transmittance");
    const Roughness roughness(parameters, reader);
    const Lobes lobes = roughness.lobes() | Lobes{.specular = parameters.number("ior") == 1, .transmits = true};
    const Texture gloss = reader.reflectance(parameters, "reflectance");
    const float fixed_eta = parameters.flag("relative") ? parameters.number("ior") : 0;
    auto material = make_material(lobes, DielectricRecipe{tint, gloss, roughness, fixed_eta, false});
    material->anisotropic = roughness.anisotropic();
    if (!parameters.flag("relative")) material->interior = read_solid(parameters);
    for (const char* key : {"abbe", "absorption", "scattering", "anisotropy", "priority"})
        if (parameters.flag("relative") && parameters.has(key))
            parameters.fail(key, std::string("a 'relative' dielectric is only a surface, so it takes no '") + key +
                                     "'; it may have a 'medium'");
    return material;
}

inline std::shared_ptr<Material> make_thin_dielectric(const Parameters& parameters, MaterialReader& reader) {
    const Texture tint = reader.reflectance(parameters, "transmittance");
    const Texture gloss = reader.reflectance(parameters, "reflectance");
    const float ior = parameters.number("ior");
    const Roughness roughness(parameters, reader);
    auto material = make_material(roughness.lobes() | Lobes{.transmits = true},
                                  DielectricRecipe{tint, gloss, roughness, ior, true});
    material->anisotropic = roughness.anisotropic();
    return material;
}

inline MaterialTable::Entry dielectric_material() {
    return {{"dielectric", "Glass, water or another transparent solid, which lies behind the front side.",
             Roughness::declare(declare_solid(
                 {transmittance_parameter(), reflectance_parameter(),
                  optional("relative", types::boolean(), false,
                           "Takes 'ior' as the ratio of the two sides, whatever surrounds the shape.")}))},
            make_dielectric};
}

inline MaterialTable::Entry thin_dielectric_material() {
    return {{"thin_dielectric", "A pane or a bubble: both faces of a sheet in one surface, which does not bend light.",
             Roughness::declare({transmittance_parameter(), reflectance_parameter(), ior_parameter(1.5)})},
            make_thin_dielectric};
}

}  // namespace kaustik
