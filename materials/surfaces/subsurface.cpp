#include "materials/optics/lambert.h"
#include "materials/optics/medium.h"
#include "materials/surfaces/varnish.h"

namespace kaustik {
namespace {

/// The boundary of a dense medium. Light crosses it diffusely rather than by refraction, so that a walk that ends here
/// can be joined to any light. What the varnish keeps in goes back diffusely, and nothing is lost.
struct Skin {
    Varnish::Local varnish;
    Rgb tint;    // for one crossing
    Rgb colour;  // that the medium gives

    Lobes lobes() const { return Microfacets(varnish.roughness).lobes(true) | Lobes{.diffuse = true}; }

    Scattering::Albedo albedo() const {
        const Rgb diffuse = colour * tint * tint * varnish.passed_on_average();
        return {diffuse, diffuse + Rgb(1 - varnish.passed_on_average())};
    }

    auto layers(const Vec3& wo) const {
        const bool outside = wo.z > 0;
        const float crossing = outside ? varnish.passed(wo) : varnish.passed_on_average(), kept = 1 - crossing;
        // Squared, so that the layers are sampled in proportion: a walk meets this boundary many times.
        return std::tuple(layer(varnish.reflector(), outside ? kept : 0, full_weight),
                          layer(Lambert{Rgb(kept)}, outside ? 0 : square(kept), full_weight),
                          layer(Translucence{{tint}}, square(crossing), [this, outside, crossing](const Vec3& wi) {
                              return outside ? crossing : varnish.passed(wi);
                          }));
    }
};

/// The single-scattering albedo for which a deep medium reflects `reflectance` of even light. It solves van de Hulst's
/// (1974) reflectance = (1 − s)(1 − 0.139s) / (1 + 1.17s), where s² = (1 − albedo) / (1 − g·albedo).
float albedo_for_reflectance(float reflectance, float g) {
    const float b = 1.139f + 1.17f * reflectance, c = 1 - reflectance;
    const float s2 = square(2 * c / (b + std::sqrt(b * b - 4 * 0.139f * c)));
    return std::clamp((1 - s2) / (1 - g * s2), 0.f, 1.f);
}

std::shared_ptr<Material> make_subsurface(const Parameters& parameters, MaterialReader& reader) {
    const Varnish varnish(parameters, reader);
    const Texture tint = reader.reflectance(parameters, "tint");
    const Rgb colour = parameters.colour("color"), free_path = parameters.colour("mean_free_path");
    if (std::min({free_path.x, free_path.y, free_path.z}) < 1e-18f)
        parameters.fail("mean_free_path", "'mean_free_path' must be above 0");
    auto material =
        make_material(varnish.lobes() | Lobes{.diffuse = true, .transmits = true},
                      [=](const TexturePoint& point, float /*eta*/, Scattering& scattering) {
                          scattering.set(Layered<Skin>{{varnish.at(point), square_root(tint.colour(point)), colour}});
                      });

    const float g = parameters.number("anisotropy"), passed = varnish.typical().passed_on_average();
    // The medium must be a little paler than the colour, since the varnish sends some light through it again.
    const Rgb albedo =
        each_channel(colour, [&](float c) { return albedo_for_reflectance(c / blend(passed, 1.f, c), g); });
    material->interior = Interior{.absorption = (Rgb(1) - albedo) / free_path,
                                  .scattering = albedo / free_path,
                                  .anisotropy = g,
                                  .priority = int(parameters.integer("priority"))};
    return material;
}

}  // namespace

MaterialTable::Entry subsurface_material() {
    return {{"subsurface",
             "Wax, skin, marble or milk: light walks at random inside a closed shape.",
             {optional("color", types::colour(1), 0.8, "How a thick piece looks."),
              required("mean_free_path", types::colour(), "How far light goes between collisions, in scene units."),
              *medium_declaration().find("anisotropy"),
              optional("tint", types::colour_texture(1), 1, "Multiplies the colour, at the surface."),
              ior_parameter(1.4), roughness_parameter(0.3), priority_parameter()}},
            make_subsurface};
}

}  // namespace kaustik
