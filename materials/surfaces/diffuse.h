#pragma once

#include "materials/optics/lambert.h"
#include "materials/surfaces/material_types.h"

namespace kaustik {

struct DiffuseRecipe {
    Texture albedo;

    template <class Real>
    void operator()(const auto& point, const Real& /*eta*/, auto& scattering) const {
        scattering.set(LambertOf<Real>{albedo.colour(point)});
    }
};

inline std::shared_ptr<Material> make_diffuse(const Parameters& parameters, MaterialReader& reader) {
    return make_material({.diffuse = true}, DiffuseRecipe{reader.colour(parameters, "albedo")});
}

inline MaterialTable::Entry diffuse_material() {
    return {{"diffuse",
             "A matte, Lambertian surface.",
             {optional("albedo", types::colour_texture(), 0.5, "The share of light reflected.")}},
            make_diffuse};
}

}  // namespace kaustik
