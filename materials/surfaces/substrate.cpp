#include "materials/optics/lambert.h"
#include "materials/optics/layered.h"
#include "materials/optics/reflector.h"
#include "materials/surfaces/roughness.h"

namespace kaustik {
namespace {

/// The two terms of Ashikhmin and Shirley (2000), equations 4 and 5.
struct SubstrateGloss {
    Reflector<SchlickFresnel> reflector;

    BsdfEval eval(const Vec3& wo, const Vec3& wi) const {
        if (!(wo.z * wi.z > 1e-18f) || reflector.facets.smooth()) return {};
        const Vec3 half = normalize(wo + wi);
        const float cosine = std::min(dot(wo, half), 1.f), higher = std::max(std::abs(wo.z), std::abs(wi.z));
        if (!(cosine > 0)) return {};
        return {reflector.fresnel(cosine) * (reflector.facets.density(half) * std::abs(wi.z) / (4 * cosine * higher)),
                reflector.pdf_through(half, wo)};
    }
    /// `Layered` works out the weight of a glossy sample itself.
    BsdfSample sample(const Vec3& wo, const Vec2& u, float u_lobe) const { return reflector.sample(wo, u, u_lobe); }
    SpecularPair specular(const Vec3& wo) const { return reflector.specular(wo); }
};

struct Substrate {
    SubstrateGloss gloss;
    Rgb diffuse;  // without what the gloss takes head on

    static float reaching(const Vec3& w) { return 1 - SchlickFresnel::grazing_share(std::min(std::abs(w.z), 1.f) / 2); }

    Lobes lobes() const { return gloss.reflector.lobes() | Lobes{.diffuse = !is_black(diffuse)}; }

    Scattering::Albedo albedo() const {
        const Rgb matte = diffuse * (23.f / 28);
        return {matte, matte + gloss.reflector.fresnel.head_on};
    }

    auto layers(const Vec3& wo) const {
        const float scale = 28.f / 23 * reaching(wo);
        return std::tuple(
            layer(gloss, mean(gloss.reflector.fresnel(std::min(std::abs(wo.z), 1.f))), &full_weight),
            layer(Lambert{diffuse}, mean(diffuse), [scale](const Vec3& wi) { return scale * reaching(wi); }));
    }
};

std::shared_ptr<Material> make_substrate(const Parameters& parameters, MaterialReader& reader) {
    const Texture diffuse = reader.reflectance(parameters, "diffuse"),
                  specular = reader.reflectance(parameters, "specular");
    const Roughness roughness(parameters, reader);
    auto material = make_material(roughness.lobes() | Lobes{.diffuse = true},
                                  [=](const TexturePoint& point, float /*eta*/, Scattering& scattering) {
                                      const Rgb head_on = specular.colour(point);
                                      scattering.set(Layered<Substrate>{{{{roughness.at(point), {head_on}}},
                                                                         diffuse.colour(point) * (Rgb(1) - head_on)}});
                                  });
    material->anisotropic = roughness.anisotropic();
    return material;
}

}  // namespace

MaterialTable::Entry substrate_material() {
    return {{"substrate", "Ashikhmin and Shirley's glossy surface, whose matte part fades at a slant.",
             Roughness::declare({optional("diffuse", types::colour_texture(1), 0.5, "The colour of the matte part."),
                                 optional("specular", types::colour_texture(1), 0.04, "The gloss, head on.")})},
            make_substrate};
}

}  // namespace kaustik
