#include <fmt/format.h>

#include "materials/optics/refractor.h"
#include "materials/surfaces/roughness.h"
#include "materials/surfaces/solid.h"

namespace kaustik {
namespace {

Parameter transmittance_parameter() {
    return optional("transmittance", types::colour_texture(1), 1, "Tints light each time it crosses the surface.");
}

Parameter reflectance_parameter() {
    return optional("reflectance", types::colour_texture(1), 1, "Tints the light that it reflects.");
}

std::shared_ptr<Material> make_dielectric(const Parameters& parameters, MaterialReader& reader) {
    const Texture tint = reader.reflectance(parameters, "transmittance");
    const Roughness roughness(parameters, reader);
    const Lobes lobes = roughness.lobes() | Lobes{.specular = parameters.number("ior") == 1, .transmits = true};
    const Texture gloss = reader.reflectance(parameters, "reflectance");
    const float fixed_eta = parameters.flag("relative") ? parameters.number("ior") : 0;
    auto material = make_material(lobes, [=](const TexturePoint& point, float eta, Scattering& scattering) {
        if (fixed_eta > 0) eta = fixed_eta;
        scattering.set(Refractor{roughness.at(point), eta, tint.colour(point), false, gloss.colour(point)});
        scattering.eta = eta;
    });
    material->anisotropic = roughness.anisotropic();
    if (!parameters.flag("relative")) material->interior = read_solid(parameters);
    for (const char* key : {"abbe", "absorption", "scattering", "anisotropy", "priority"})
        if (parameters.flag("relative") && parameters.has(key))
            parameters.fail(
                key,
                fmt::format("a 'relative' dielectric is only a surface, so it takes no '{}'; it may have a 'medium'",
                            key));
    return material;
}

std::shared_ptr<Material> make_thin_dielectric(const Parameters& parameters, MaterialReader& reader) {
    const Texture tint = reader.reflectance(parameters, "transmittance");
    const Texture gloss = reader.reflectance(parameters, "reflectance");
    const float ior = parameters.number("ior");
    const Roughness roughness(parameters, reader);
    auto material = make_material(
        roughness.lobes() | Lobes{.transmits = true},
        [=](const TexturePoint& point, float /*eta*/, Scattering& scattering) {
            scattering.set(Refractor{roughness.at(point), ior, tint.colour(point), true, gloss.colour(point)});
        });
    material->anisotropic = roughness.anisotropic();
    return material;
}

}  // namespace

MaterialTable::Entry dielectric_material() {
    return {{"dielectric", "Glass, water or another transparent solid, which lies behind the front side.",
             Roughness::declare(declare_solid(
                 {transmittance_parameter(), reflectance_parameter(),
                  optional("relative", types::boolean(), false,
                           "Takes 'ior' as the ratio of the two sides, whatever surrounds the shape.")}))},
            make_dielectric};
}

MaterialTable::Entry thin_dielectric_material() {
    return {{"thin_dielectric", "A pane or a bubble: both faces of a sheet in one surface, which does not bend light.",
             Roughness::declare({transmittance_parameter(), reflectance_parameter(), ior_parameter(1.5)})},
            make_thin_dielectric};
}

}  // namespace kaustik
