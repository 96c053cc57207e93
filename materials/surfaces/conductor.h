#pragma once

#include "materials/optics/metals.h"
#include "materials/optics/reflector.h"
#include "materials/surfaces/roughness.h"

namespace kaustik {

struct ConductorRecipe {
    Texture n, k, tint;
    Roughness roughness;

    template <class Real>
    void operator()(const auto& point, const Real& /*eta*/, auto& scattering) const {
        scattering.set(Reflector<ConductorFresnelOf<Real>, Real>{
            roughness.at(point), {n.colour(point), k.colour(point), tint.colour(point)}});
    }
};

inline std::shared_ptr<Material> make_conductor(const Parameters& parameters, MaterialReader& reader) {
    const bool custom = parameters.has("ior");
    if (custom != parameters.has("extinction"))
        parameters.fail(custom ? "ior" : "extinction", "a conductor needs both 'ior' and 'extinction', or neither");
    if (custom && parameters.sets("metal"))
        parameters.fail("metal", "give 'metal' or 'ior' and 'extinction', not both");
    const Metal& metal = named_metals()[parameters.choice<size_t>("metal")];
    const Texture n = custom ? reader.data(parameters, "ior") : Texture(metal.n);
    const Texture k = custom ? reader.data(parameters, "extinction") : Texture(metal.k);
    const Texture tint = reader.reflectance(parameters, "tint");
    const Roughness roughness(parameters, reader);
    auto material = make_material(roughness.lobes(), ConductorRecipe{n, k, tint, roughness});
    material->anisotropic = roughness.anisotropic();
    return material;
}

inline MaterialTable::Entry conductor_material() {
    std::vector<std::string> names;
    for (const Metal& metal : named_metals()) names.emplace_back(metal.name);
    return {{"conductor", "A metal with exact Fresnel reflectance.",
             Roughness::declare(
                 {optional("metal", types::one_of(names), "aluminium", "Gives the complex index."),
                  optional("ior", types::colour_texture(1000), {}, "The real part of another index, for R, G and B."),
                  optional("extinction", types::colour_texture(1000), {}, "Its imaginary part."),
                  optional("tint", types::colour_texture(1), 1, "Multiplies the reflectance.")})},
            make_conductor};
}

}  // namespace kaustik
