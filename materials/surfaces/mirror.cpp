#include "materials/optics/reflector.h"
#include "materials/surfaces/roughness.h"

namespace kaustik {
namespace {

std::shared_ptr<Material> make_mirror(const Parameters& parameters, MaterialReader& reader) {
    const Texture reflectance = reader.colour(parameters, "reflectance");
    const Roughness roughness(parameters, reader);
    auto material = make_material(roughness.lobes(), [=](const TexturePoint& point, float /*eta*/, Scattering& out) {
        out.set(Reflector<ConstantFresnel>{roughness.at(point), {reflectance.colour(point)}});
    });
    material->anisotropic = roughness.anisotropic();
    return material;
}

}  // namespace

MaterialTable::Entry mirror_material() {
    return {
        {"mirror", "A polished or rough reflector that is the same colour at every angle.",
         Roughness::declare({optional("reflectance", types::colour_texture(), 1, "The share of light reflected.")})},
        make_mirror};
}

}  // namespace kaustik
