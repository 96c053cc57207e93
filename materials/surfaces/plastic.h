#pragma once

#include "materials/optics/lambert.h"
#include "materials/surfaces/varnish.h"

namespace kaustik {

/// Light that enters the varnish is spread evenly over the directions by which it can leave (Kelemen and
/// Szirmay-Kalos 2001), so a white base loses nothing.
template <class Real>
struct Plastic {
    Varnish::LocalOf<Real> varnish;
    RgbOf<Real> colour;

    Lobes lobes() const { return Microfacets(varnish.roughness).lobes(false) | Lobes{.diffuse = !is_black(colour)}; }

    Scattering::Albedo albedo() const {
        const float passed = varnish.passed_on_average();
        return {colour * passed, colour * passed + Rgb(1 - passed)};
    }

    auto layers(const Vec3Of<Real>& wo) const {
        const Real entering = varnish.passed(wo), scale = entering / varnish.passed_on_average();
        return std::tuple(layer(varnish.reflector(), 1 - entering, full_weight),
                          layer(LambertOf<Real>{colour}, entering * mean(colour),
                                [this, scale](const Vec3Of<Real>& wi) { return scale * varnish.passed(wi); }));
    }
};

struct PlasticRecipe {
    Texture albedo;
    Varnish varnish;

    template <class Real>
    void operator()(const auto& point, const Real& /*eta*/, auto& scattering) const {
        const Varnish::LocalOf<Real> local = varnish.at(point);
        // Each time the varnish sends light back down, the pigment absorbs some more.
        const Real escaping = min(local.passed_on_average() / square(local.ior), 1.f);
        const RgbOf<Real> colour = each_channel(albedo.colour(point), [&](const Real& pigment) {
            return pigment * escaping / (1 - pigment + pigment * escaping);
        });
        scattering.set(Layered<Plastic<Real>, Real>{{local, colour}});
    }
};

inline std::shared_ptr<Material> make_plastic(const Parameters& parameters, MaterialReader& reader) {
    const PlasticRecipe recipe{reader.reflectance(parameters, "albedo"), Varnish(parameters, reader)};
    return make_material(recipe.varnish.lobes() | Lobes{.diffuse = true}, recipe);
}

inline MaterialTable::Entry plastic_material() {
    return {{"plastic",
             "A diffuse pigment under a clear surface.",
             {optional("albedo", types::colour_texture(1), 0.5, "Of the pigment; the surface deepens it."),
              ior_parameter(1.5), roughness_parameter(0)}},
            make_plastic};
}

}  // namespace kaustik
