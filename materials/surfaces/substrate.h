#pragma once

#include "materials/optics/lambert.h"
#include "materials/optics/layered.h"
#include "materials/optics/reflector.h"
#include "materials/surfaces/roughness.h"

namespace kaustik {

/// The two terms of Ashikhmin and Shirley (2000), equations 4 and 5.
template <class Real>
struct SubstrateGloss {
    using Vector = Vec3Of<Real>;

    Reflector<SchlickFresnelOf<Real>, Real> reflector;

    BsdfEvalOf<Real> eval(const Vector& wo, const Vector& wi) const {
        const MaskOf<Real> reflects = wo.z * wi.z > 1e-18f && !reflector.facets.smooth();
        if (no_lane(reflects)) return {};
        const Vector half = normalize(wo + wi);
        const Real cosine = min(dot(wo, half), 1.f), higher = max(abs(wo.z), abs(wi.z));
        return BsdfEvalOf<Real>{
            reflector.fresnel(cosine) * (reflector.facets.density(half) * abs(wi.z) / (4 * cosine * higher)),
            reflector.pdf_through(half, wo)}
            .only_where(reflects && cosine > 0);
    }
    /// `Layered` works out the weight of a glossy sample itself.
    BsdfSampleOf<Real> sample(const Vector& wo, const Vec2Of<Real>& u, Real u_lobe) const {
        return reflector.sample(wo, u, u_lobe);
    }
    SpecularPair specular(const Vec3& wo) const { return reflector.specular(wo); }
};

template <class Real>
struct Substrate {
    using Vector = Vec3Of<Real>;

    SubstrateGloss<Real> gloss;
    RgbOf<Real> diffuse;  // without what the gloss takes head on

    static Real reaching(const Vector& w) { return 1 - SchlickFresnelOf<Real>::grazing_share(min(abs(w.z), 1.f) / 2); }

    Lobes lobes() const { return gloss.reflector.lobes() | Lobes{.diffuse = !is_black(diffuse)}; }

    Scattering::Albedo albedo() const {
        const Rgb matte = diffuse * (23.f / 28);
        return {matte, matte + gloss.reflector.fresnel.head_on};
    }

    auto layers(const Vector& wo) const {
        const Real scale = 28.f / 23 * reaching(wo);
        return std::tuple(
            layer(gloss, mean(gloss.reflector.fresnel(min(abs(wo.z), 1.f))), full_weight),
            layer(LambertOf<Real>{diffuse}, mean(diffuse), [scale](const Vector& wi) { return scale * reaching(wi); }));
    }
};

struct SubstrateRecipe {
    Texture diffuse, specular;
    Roughness roughness;

    template <class Real>
    void operator()(const auto& point, const Real& /*eta*/, auto& scattering) const {
        const RgbOf<Real> head_on = specular.colour(point);
        scattering.set(Layered<Substrate<Real>, Real>{
            {{{roughness.at(point), {head_on}}}, diffuse.colour(point) * (RgbOf<Real>(1) - head_on)}});
    }
};

inline std::shared_ptr<Material> make_substrate(const Parameters& parameters, MaterialReader& reader) {
    const Texture diffuse = reader.reflectance(parameters, "diffuse"),
                  specular = reader.reflectance(parameters, "specular");
    const Roughness roughness(parameters, reader);
    auto material =
        make_material(roughness.lobes() | Lobes{.diffuse = true}, SubstrateRecipe{diffuse, specular, roughness});
    material->anisotropic = roughness.anisotropic();
    return material;
}

inline MaterialTable::Entry substrate_material() {
    return {{"substrate", "Ashikhmin and Shirley's glossy surface, whose matte part fades at a slant.",
             Roughness::declare({optional("diffuse", types::colour_texture(1), 0.5, "The colour of the matte part."),
                                 optional("specular", types::colour_texture(1), 0.04, "The gloss, head on.")})},
            make_substrate};
}

}  // namespace kaustik
