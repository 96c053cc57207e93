#pragma once

#include "materials/optics/fresnel.h"
#include "materials/optics/microfacets.h"

namespace kaustik {

/// 1 or −1. Multiplying both directions by the side of wo lets a model consider the upper side alone.
inline float side_of(const Vec3& w) {
    return std::copysign(1.f, w.z);
}

inline BsdfSample mirror_sample(const Vec3& wo, const Rgb& weight) {
    return {{-wo.x, -wo.y, wo.z}, weight, 0, Lobe::specular};
}

/// Reflection from a smooth or rough surface, on both sides (Cook and Torrance 1982).
template <class Fresnel>
struct Reflector {
    Microfacets facets;
    Fresnel fresnel;

    Lobes lobes() const { return facets.lobes(false); }

    BsdfEval eval(const Vec3& wo, const Vec3& wi) const {
        if (!(wo.z * wi.z > 1e-18f) || facets.smooth()) return {};
        const Vec3 normal = normalize(wo + wi);
        const float pdf = pdf_through(normal, wo);
        return {fresnel(std::min(dot(wo, normal), 1.f)) * (pdf * facets.visible_share(wo, wi)), pdf};
    }

    BsdfSample sample(const Vec3& wo, const Vec2& u, float /*u_lobe*/) const {
        if (facets.smooth()) return specular(wo)[0];
        const Vec3 normal = facets.sample_visible(wo * side_of(wo), u) * side_of(wo);
        const Vec3 wi = reflect(wo, normal);
        if (!(wo.z * wi.z > 0)) return {};
        return {wi, fresnel(std::min(dot(wo, normal), 1.f)) * facets.visible_share(wo, wi), pdf_through(normal, wo),
                Lobe::glossy};
    }

    SpecularPair specular(const Vec3& wo) const {
        if (!facets.smooth()) return {};
        return {mirror_sample(wo, fresnel(std::min(std::abs(wo.z), 1.f))), {}};
    }

    Scattering::Albedo albedo() const { return {Rgb(0), fresnel(1)}; }

    float pdf_through(const Vec3& normal, const Vec3& wo) const {
        return facets.density(normal) / (4 * facets.facing_area(wo));
    }
};

}  // namespace kaustik
