#pragma once

#include "materials/optics/lambert.h"
#include "materials/optics/layered.h"
#include "materials/optics/reflectance_table.h"
#include "materials/optics/reflector.h"
#include "materials/optics/refractor.h"

namespace kaustik {

/// How much a GGX surface with Schlick's Fresnel term reflects. That is linear in the term's two ends, so two tables
/// serve every material.
class SchlickReflectance {
public:
    static const SchlickReflectance& shared();

    template <class Real>
    Real at(const Same<Real>& head_on, const Same<Real>& grazing, const Real& roughness, const Vec3Of<Real>& w) const {
        return head_on * head_on_.at(roughness, w) + grazing * grazing_.at(roughness, w);
    }
    template <class Real>
    Real average(const Same<Real>& head_on, const Same<Real>& grazing, const Real& roughness) const {
        return head_on * head_on_.average(roughness) + grazing * grazing_.average(roughness);
    }

private:
    ReflectanceTable head_on_{[](float cosine) { return 1 - SchlickFresnel::grazing_share(cosine); }, std::nullopt};
    ReflectanceTable grazing_{SchlickFresnel::grazing_share, std::nullopt};
};

/// glTF's metallic-roughness model: a blend of metal, glass and a glossy diffuse surface, under a clear coat. The
/// layers are weighted so that, unlike glTF's sample formulas, it is reciprocal and never gains energy.
template <class Real>
struct Principled {
    using Vector = Vec3Of<Real>;
    using Gloss = Reflector<SchlickFresnelOf<Real>, Real>;

    RgbOf<Real> base;
    RgbOf<Real> gloss_head_on;  // the reflectance of the diffuse part's surface
    Real gloss_grazing;         // and at grazing angles
    Real metal, glass;          // shares; the diffuse part has the rest
    Real roughness, eta;
    Real coat, coat_roughness;
    bool thin;

    Lobes lobes() const {
        const Microfacets facets(roughness), coat_facets(coat_roughness);
        const bool reflects = metal > 0 || (opaque() > 0 && gloss_grazing > 0);
        return Lobes{.diffuse = opaque() > 0 && !is_black(base)} | (reflects ? facets.lobes(false) : Lobes{}) |
               (glass > 0 ? refractor().lobes() : Lobes{}) | (coat > 0 ? coat_facets.lobes(false) : Lobes{});
    }

    Scattering::Albedo albedo() const {
        const float uncoated = 1 - coat * SchlickReflectance::shared().average(coat_head_on, 1, coat_roughness);
        const Rgb diffuse = base * (opaque() * passed_on_average() * uncoated);
        return {diffuse, diffuse + (fresnel().head_on + base * glass) * uncoated + Rgb(1 - uncoated)};
    }

    auto layers(const Vector& wo) const {
        const Real coat_o = coat_reflectance(wo);
        // The greater of the two losses: symmetric, and exact for a mirror under the coat.
        const auto under_coat = [this, coat_o](const Vector& wi) { return 1 - max(coat_o, coat_reflectance(wi)); };
        // The diffuse part takes what its surface lets through (Kelemen and Szirmay-Kalos 2001).
        const Real entering = any_lane(opaque() > 0) ? opaque() * passed(wo) : 0;
        const Real scale = any_lane(entering > 0) ? entering / passed_on_average() : 0;
        const SchlickFresnelOf<Real> term = fresnel();
        return std::tuple(
            layer(LambertOf<Real>{base}, entering * mean(base),
                  [this, scale, under_coat](const Vector& wi) { return scale * passed(wi) * under_coat(wi); }),
            layer(Gloss{MicrofacetsOf<Real>(roughness), term},
                  SchlickReflectance::shared().at(mean(term.head_on), term.grazing, roughness, wo), under_coat),
            layer(refractor(), glass, [this, under_coat](const Vector& wi) { return glass * under_coat(wi); }),
            layer(Gloss{MicrofacetsOf<Real>(coat_roughness), {RgbOf<Real>(coat * coat_head_on), coat}}, coat_o,
                  full_weight));
    }

private:
    static constexpr float coat_head_on = 0.04f;  // an index of 1.5

    Real opaque() const { return max(1 - metal - glass, 0.f); }

    /// The metal and the diffuse part's surface have the same facets, so they are one lobe.
    SchlickFresnelOf<Real> fresnel() const {
        return {base * metal + gloss_head_on * opaque(), metal + gloss_grazing * opaque()};
    }

    /// A solid is crossed twice, so each crossing takes the root of the colour.
    RefractorOf<Real> refractor() const {
        return {MicrofacetsOf<Real>(roughness), eta, thin || all_lanes(glass == 0) ? base : square_root(base), thin};
    }

    Real passed(const Vector& w) const {
        return max(1 - SchlickReflectance::shared().at(max_component(gloss_head_on), gloss_grazing, roughness, w), 0.f);
    }
    Real passed_on_average() const {
        const Real reflected =
            SchlickReflectance::shared().average(max_component(gloss_head_on), gloss_grazing, roughness);
        return max(1 - reflected, 1e-4f);
    }
    Real coat_reflectance(const Vector& w) const {
        return any_lane(coat > 0) ? coat * SchlickReflectance::shared().at(coat_head_on, 1, coat_roughness, w) : 0;
    }
};

}  // namespace kaustik
