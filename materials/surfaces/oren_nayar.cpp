#include "materials/optics/lambert.h"
#include "materials/surfaces/material_types.h"

namespace kaustik {
namespace {

/// The qualitative model of Oren and Nayar (1994), equation 30.
struct OrenNayar {
    Rgb reflectance;
    float a, b;

    Lobes lobes() const { return {.diffuse = true}; }

    BsdfEval eval(const Vec3& wo, const Vec3& wi) const {
        const BsdfEval flat = Lambert{reflectance}.eval(wo, wi);
        // This is cos(φo − φi) · sin α · tan β, without the angles.
        const float backward =
            std::max(wo.x * wi.x + wo.y * wi.y, 0.f) / std::max({std::abs(wo.z), std::abs(wi.z), 1e-6f});
        return {flat.value * (a + b * backward), flat.pdf};
    }

    BsdfSample sample(const Vec3& wo, const Vec2& u, float /*u_lobe*/) const { return sample_by_cosine(*this, wo, u); }
    SpecularPair specular(const Vec3& /*wo*/) const { return {}; }

    Scattering::Albedo albedo() const {
        constexpr float mean_backward = 2.f / 3 - 64 / (45 * pi);  // over both hemispheres, by their cosines
        const Rgb colour = reflectance * (a + b * mean_backward);
        return {colour, colour};
    }
};

std::shared_ptr<Material> make_oren_nayar(const Parameters& parameters, MaterialReader& reader) {
    const Texture albedo = reader.reflectance(parameters, "albedo"), sigma = reader.data(parameters, "sigma");
    return make_material({.diffuse = true}, [=](const TexturePoint& point, float /*eta*/, Scattering& scattering) {
        const float variance = square(radians(std::min(sigma.scalar(point), 90.f)));
        scattering.set(OrenNayar{albedo.colour(point), 1 - variance / (2 * (variance + 0.33f)),
                                 0.45f * variance / (variance + 0.09f)});
    });
}

}  // namespace

MaterialTable::Entry oren_nayar_material() {
    return {{"oren_nayar",
             "A rough matte surface such as clay, which looks flatter than a Lambertian one.",
             {optional("albedo", types::colour_texture(1), 0.5, "The share of light that each facet reflects."),
              optional("sigma", types::scalar_texture(0, 90), 20,
                       "The standard deviation of the facets' slope, in degrees.")}},
            make_oren_nayar};
}

}  // namespace kaustik
