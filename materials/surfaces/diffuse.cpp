#include "materials/optics/lambert.h"
#include "materials/surfaces/material_types.h"

namespace kaustik {
namespace {

std::shared_ptr<Material> make_diffuse(const Parameters& parameters, MaterialReader& reader) {
    const Texture albedo = reader.colour(parameters, "albedo");
    return make_material({.diffuse = true}, [=](const TexturePoint& point, float /*eta*/, Scattering& scattering) {
        scattering.set(Lambert{albedo.colour(point)});
    });
}

}  // namespace

MaterialTable::Entry diffuse_material() {
    return {{"diffuse",
             "A matte, Lambertian surface.",
             {optional("albedo", types::colour_texture(), 0.5, "The share of light reflected.")}},
            make_diffuse};
}

}  // namespace kaustik
