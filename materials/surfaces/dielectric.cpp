#include "materials/optics/refractor.h"
#include "materials/surfaces/finish.h"
#include "materials/surfaces/solid.h"

namespace kaustik {
namespace {

Parameter transmittance_parameter() {
    return optional("transmittance", types::colour_texture(1), 1, "Tints light each time it crosses the surface.");
}

std::shared_ptr<Material> make_dielectric(const Parameters& parameters, MaterialReader& reader) {
    const Texture tint = reader.colour(parameters, "transmittance");
    const Finish finish(parameters, reader);
    const Lobes lobes = finish.lobes() | Lobes{.specular = parameters.number("ior") == 1, .transmits = true};
    auto material = make_material(lobes, [=](const TexturePoint& point, float eta, Scattering& scattering) {
        scattering.set(Refractor{finish.at(point), eta, tint.colour(point), false});
        scattering.eta = eta;
    });
    material->anisotropic = finish.anisotropic();
    material->interior = read_solid(parameters);
    return material;
}

}  // namespace

MaterialTable::Entry dielectric_material() {
    return {{"dielectric", "Glass, water or another transparent solid, which lies behind the front side.",
             Finish::declare(declare_solid({transmittance_parameter()}))},
            make_dielectric};
}

}  // namespace kaustik
