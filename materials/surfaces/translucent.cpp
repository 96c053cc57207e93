#include "materials/optics/lambert.h"
#include "materials/optics/layered.h"
#include "materials/surfaces/material_types.h"

namespace kaustik {
namespace {

struct Translucent {
    Rgb reflectance, transmittance;

    Lobes lobes() const { return {.diffuse = true, .transmits = true}; }
    Scattering::Albedo albedo() const { return {reflectance, reflectance + transmittance}; }

    auto layers(const Vec3& /*wo*/) const {
        // Squared, so that the two are sampled in proportion.
        return std::tuple(layer(Lambert{reflectance}, square(mean(reflectance)), full_weight),
                          layer(Translucence{{transmittance}}, square(mean(transmittance)), full_weight));
    }
};

std::shared_ptr<Material> make_translucent(const Parameters& parameters, MaterialReader& reader) {
    const Texture reflectance = reader.reflectance(parameters, "reflectance");
    const Texture transmittance = reader.reflectance(parameters, "transmittance");
    return make_material(
        {.diffuse = true, .transmits = true}, [=](const TexturePoint& point, float /*eta*/, Scattering& scattering) {
            scattering.set(Layered<Translucent>{{reflectance.colour(point), transmittance.colour(point)}});
        });
}

}  // namespace

MaterialTable::Entry translucent_material() {
    return {{"translucent",
             "A sheet such as paper or a leaf, which scatters diffusely to both sides.",
             {optional("reflectance", types::colour_texture(1), 0.25, "The share of light that stays on its side."),
              optional("transmittance", types::colour_texture(1), 0.25, "The share that goes through.")}},
            make_translucent};
}

}  // namespace kaustik
