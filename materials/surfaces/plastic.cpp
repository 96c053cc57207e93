#include "materials/optics/lambert.h"
#include "materials/surfaces/varnish.h"

namespace kaustik {
namespace {

/// Light that enters the varnish is spread evenly over the directions by which it can leave (Kelemen and
/// Szirmay-Kalos 2001), so a white base loses nothing.
struct Plastic {
    Varnish::Local varnish;
    Rgb colour;

    Lobes lobes() const { return Microfacets(varnish.roughness).lobes(false) | Lobes{.diffuse = !is_black(colour)}; }

    Scattering::Albedo albedo() const {
        const float passed = varnish.passed_on_average();
        return {colour * passed, colour * passed + Rgb(1 - passed)};
    }

    auto layers(const Vec3& wo) const {
        const float entering = varnish.passed(wo), scale = entering / varnish.passed_on_average();
        return std::tuple(layer(varnish.reflector(), 1 - entering, &full_weight),
                          layer(Lambert{colour}, entering * mean(colour),
                                [this, scale](const Vec3& wi) { return scale * varnish.passed(wi); }));
    }
};

std::shared_ptr<Material> make_plastic(const Parameters& parameters, MaterialReader& reader) {
    const Texture albedo = reader.reflectance(parameters, "albedo");
    const Varnish varnish(parameters, reader);
    return make_material(varnish.lobes() | Lobes{.diffuse = true},
                         [=](const TexturePoint& point, float /*eta*/, Scattering& scattering) {
                             const Varnish::Local local = varnish.at(point);
                             // Each time the varnish sends light back down, the pigment absorbs some more.
                             const float escaping = std::min(local.passed_on_average() / square(local.ior), 1.f);
                             const Rgb colour = each_channel(albedo.colour(point), [&](float pigment) {
                                 return pigment * escaping / (1 - pigment + pigment * escaping);
                             });
                             scattering.set(Layered<Plastic>{{local, colour}});
                         });
}

}  // namespace

MaterialTable::Entry plastic_material() {
    return {{"plastic",
             "A diffuse pigment under a clear surface.",
             {optional("albedo", types::colour_texture(1), 0.5, "Of the pigment; the surface deepens it."),
              ior_parameter(1.5), roughness_parameter(0)}},
            make_plastic};
}

}  // namespace kaustik
