#pragma once

#include "materials/optics/reflector.h"
#include "materials/surfaces/roughness.h"

namespace kaustik {

struct MirrorRecipe {
    Texture reflectance;
    Roughness roughness;

    template <class Real>
    void operator()(const auto& point, const Real& /*eta*/, auto& scattering) const {
        scattering.set(Reflector<ConstantFresnelOf<Real>, Real>{roughness.at(point), {reflectance.colour(point)}});
    }
};

inline std::shared_ptr<Material> make_mirror(const Parameters& parameters, MaterialReader& reader) {
    const Texture reflectance = reader.colour(parameters, "reflectance");
    const Roughness roughness(parameters, reader);
    auto material = make_material(roughness.lobes(), MirrorRecipe{reflectance, roughness});
    material->anisotropic = roughness.anisotropic();
    return material;
}

inline MaterialTable::Entry mirror_material() {
    return {
        {"mirror", "A polished or rough reflector that is the same colour at every angle.",
         Roughness::declare({optional("reflectance", types::colour_texture(), 1, "The share of light reflected.")})},
        make_mirror};
}

}  // namespace kaustik
