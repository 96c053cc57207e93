#pragma once

#include "materials/optics/lambert.h"
#include "materials/optics/layered.h"
#include "materials/optics/reflector.h"
#include "materials/optics/refractor.h"

namespace kaustik {

/// Burley's principled BSDF (2012 and 2015), with the choices that Mitsuba 3 makes. It does not conserve energy.
struct Disney {
    Rgb colour;
    Microfacets facets;
    float roughness, metallic, transmission, eta;
    float specular_tint, sheen, sheen_tint, flatness, clearcoat, clearcoat_gloss;

    /// Diffuse light with its retro-reflection and its stand-in for subsurface scattering, and sheen.
    struct Matte {
        const Disney* m;

        BsdfEval eval(const Vec3& wo, const Vec3& wi) const {
            if (!(wo.z * wi.z > 1e-18f)) return {};
            const float cos_o = std::min(std::abs(wo.z), 1.f), cos_i = std::min(std::abs(wi.z), 1.f);
            const float cos_d = std::min(dot(wo, normalize(wo + wi)), 1.f);
            const float fo = SchlickFresnel::grazing_share(cos_o), fi = SchlickFresnel::grazing_share(cos_i);
            const float retro = 2 * m->roughness * square(cos_d);
            const float rough = (1 - fo / 2) * (1 - fi / 2) + retro * (fo + fi + fo * fi * (retro - 1));
            const float flat =
                1.25f * (blend(1.f, retro / 2, fo) * blend(1.f, retro / 2, fi) * (1 / (cos_o + cos_i) - 0.5f) + 0.5f);
            const Rgb diffuse = m->colour * (m->opaque_share() * inv_pi * blend(rough, flat, m->flatness));
            const Rgb fuzz = blend(Rgb(1), m->hue(), m->sheen_tint) *
                             (m->sheen * (1 - m->metallic) * SchlickFresnel::grazing_share(cos_d));
            return {without_negatives(diffuse + fuzz) * cos_i, cos_i * inv_pi};
        }
        BsdfSample sample(const Vec3& wo, const Vec2& u, float /*u_lobe*/) const {
            return sample_by_cosine(*this, wo, u);
        }
        SpecularPair specular(const Vec3& /*wo*/) const { return {}; }
    };

    struct Fresnel {
        const Disney* m;

        Rgb operator()(float cosine) const {
            const Refraction split = refraction_at(cosine, m->eta);
            const float grazing = SchlickFresnel::grazing_share(m->eta > 1 ? cosine : split.cosine);
            const Rgb tinted = blend(Rgb(m->hue() * square((m->eta - 1) / (m->eta + 1))), Rgb(1), grazing);
            return blend(blend(Rgb(split.reflectance), tinted, m->specular_tint), blend(m->colour, Rgb(1), grazing),
                         m->metallic);
        }
    };

    /// The long-tailed GTR1 distribution, with an index of 1.5 and the masking of GGX at α = ¼.
    struct Clearcoat {
        float strength, alpha2;

        BsdfEval eval(const Vec3& wo, const Vec3& wi) const {
            if (!(wo.z * wi.z > 1e-18f)) return {};
            const Vec3 half = normalize(wo + wi);
            const float sin2 = square(half.x) + square(half.y), cosine = std::min(dot(wo, half), 1.f);
            if (!(cosine > 0)) return {};
            const float density = (alpha2 - 1) / (pi * std::log(alpha2) * (sin2 + alpha2 * square(half.z)));
            const Microfacets masking(0.5f);
            const float visible = masking.visible_share(wo, wi) * masking.visible_share(wi, wo);
            return {SchlickFresnel{Rgb(0.04f)}(cosine) * (strength / 4 * density * visible * std::abs(wi.z)),
                    density * std::abs(half.z) / (4 * cosine)};
        }
        BsdfSample sample(const Vec3& wo, const Vec2& u, float /*u_lobe*/) const {
            const float sin2 = (std::pow(alpha2, 1 - u.x) - alpha2) / (1 - alpha2);
            const Vec2 around = unit_circle(u.y) * safe_sqrt(sin2);
            const Vec3 wi = reflect(wo, {around.x, around.y, safe_sqrt(1 - sin2) * side_of(wo)});
            const BsdfEval result = eval(wo, wi);
            return result.pdf > 0 ? BsdfSample{wi, result.value / result.pdf, result.pdf, Lobe::glossy} : BsdfSample{};
        }
        SpecularPair specular(const Vec3& /*wo*/) const { return {}; }
    };

    Rgb hue() const { return luminance(colour) > 0 ? Rgb(colour / luminance(colour)) : Rgb(1); }
    float opaque_share() const { return (1 - metallic) * (1 - transmission); }
    float glass_share() const { return (1 - metallic) * transmission; }

    Lobes lobes() const { return {.diffuse = metallic<1, .glossy = true, .transmits = glass_share()> 0}; }
    Scattering::Albedo albedo() const { return {colour * opaque_share(), colour}; }

    auto layers(const Vec3& wo) const {
        // Only the glass shows from inside. From outside, its reflection is part of `Fresnel`.
        const float outside = wo.z > 0 || glass_share() == 0 ? 1 : 0, glass = glass_share();
        const Refractor refractor{facets, eta, square_root(colour), false, Rgb(1 - outside)};
        const Fresnel fresnel{this};
        const Clearcoat coat{clearcoat, square(blend(0.1f, 0.001f, clearcoat_gloss))};
        const float matte = opaque_share() * mean(colour) + 0.05f * sheen * (1 - metallic);
        return std::tuple(layer(Matte{this}, outside * matte, full_weight),
                          layer(Reflector<Fresnel>{facets, fresnel},
                                outside * mean(fresnel(std::min(std::abs(wo.z), 0.99f))), full_weight),
                          layer(refractor, glass, [glass](const Vec3&) { return glass; }),
                          layer(coat, outside * clearcoat * 0.04f, full_weight));
    }
};

}  // namespace kaustik
