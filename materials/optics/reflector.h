#pragma once

#include "materials/optics/fresnel.h"
#include "materials/optics/microfacets.h"

namespace kaustik {

/// 1 or −1. Multiplying both directions by the side of wo lets a model consider the upper side alone.
template <class Real>
Real side_of(const Vec3Of<Real>& w) {
    return copysign(1.f, w.z);
}

template <class Real>
BsdfSampleOf<Real> mirror_sample(const Vec3Of<Real>& wo, const Same<RgbOf<Real>>& weight) {
    return {{-wo.x, -wo.y, wo.z}, weight, 0, Lobe::specular};
}

/// Reflection from a smooth or rough surface, on both sides (Cook and Torrance 1982).
template <class Fresnel, class Real = float>
struct Reflector {
    using Vector = Vec3Of<Real>;

    MicrofacetsOf<Real> facets;
    Fresnel fresnel;

    Lobes lobes() const { return facets.lobes(false); }

    BsdfEvalOf<Real> eval(const Vector& wo, const Vector& wi) const {
        const MaskOf<Real> reflects = wo.z * wi.z > 1e-18f && !facets.smooth();
        if (no_lane(reflects)) return {};
        const Vector normal = normalize(wo + wi);
        const Real pdf = pdf_through(normal, wo);
        return BsdfEvalOf<Real>{fresnel(min(dot(wo, normal), 1.f)) * (pdf * facets.visible_share(wo, wi)), pdf}
            .only_where(reflects);
    }

    BsdfSampleOf<Real> sample(const Vector& wo, const Vec2Of<Real>& u, Real /*u_lobe*/) const {
        if (no_lane(facets.smooth())) return sample_rough(wo, u);
        if (all_lanes(facets.smooth())) return mirrored(wo);
        return select_records(facets.smooth(), mirrored(wo), sample_rough(wo, u));
    }

    SpecularPair specular(const Vec3& wo) const { return {facets.smooth() ? mirrored(wo) : BsdfSample(), {}}; }
    Scattering::Albedo albedo() const { return {Rgb(0), fresnel(1)}; }

    Real pdf_through(const Vector& normal, const Vector& wo) const {
        return facets.density(normal) / (4 * facets.facing_area(wo));
    }

private:
    BsdfSampleOf<Real> mirrored(const Vector& wo) const { return mirror_sample(wo, fresnel(min(abs(wo.z), 1.f))); }

    BsdfSampleOf<Real> sample_rough(const Vector& wo, const Vec2Of<Real>& u) const {
        const Vector normal = facets.sample_visible(wo * side_of(wo), u) * side_of(wo);
        const Vector wi = reflect(wo, normal);
        return BsdfSampleOf<Real>{wi, fresnel(min(dot(wo, normal), 1.f)) * facets.visible_share(wo, wi),
                                  pdf_through(normal, wo), Lobe::glossy}
            .only_where(wo.z * wi.z > 0);
    }
};

}  // namespace kaustik
