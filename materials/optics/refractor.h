#pragma once

#include "materials/optics/reflector.h"

namespace kaustik {

/// The smooth or rough boundary of a transparent solid (Walter et al. 2007), or both faces of a thin sheet of one.
template <class Real>
struct RefractorOf {
    using Vector = Vec3Of<Real>;
    using Sample = BsdfSampleOf<Real>;

    MicrofacetsOf<Real> facets;
    Real eta;              // behind the front side over before it; for a sheet, inside over outside
    RgbOf<Real> tint;      // of transmitted light
    bool thin;             // light leaves on the far side unbent
    RgbOf<Real> gloss{1};  // tints reflected light

    Lobes lobes() const { return {.glossy = !smooth(), .specular = smooth(), .transmits = true}; }
    Scattering::Albedo albedo() const { return {Rgb(0), tint}; }

    /// Between equal indices no facet bends light, however rough the surface.
    MaskOf<Real> smooth() const { return facets.smooth() || (!thin && abs(eta - 1) < 1e-3f); }

    BsdfEvalOf<Real> eval(const Vector& wo, const Vector& wi) const {
        MaskOf<Real> scatters = !smooth() && abs(wo.z * wi.z) > 1e-18f;
        if (no_lane(scatters)) return {};
        const MaskOf<Real> reflects = wo.z * wi.z > 0;
        const Real ratio = eta_from(wo);
        Vector normal = normalize(wo + select(reflects, wi, thin ? through_surface(wi) : wi * ratio));
        normal = select(normal.z * wo.z < 0, -normal, normal);
        scatters = scatters && dot(wo, normal) > 0 && (reflects || thin || dot(wi, normal) < 0);
        if (no_lane(scatters)) return {};
        const Real pdf = pdf_by_facet(wo, wi, normal, split_at_facet(dot(wo, normal), ratio).reflectance);
        return BsdfEvalOf<Real>{select(reflects, gloss, tint) * (pdf * facets.visible_share(wo, wi)), pdf}.only_where(
            scatters);
    }

    Sample sample(const Vector& wo, const Vec2Of<Real>& u, Real u_lobe) const {
        if (all_lanes(smooth())) return sample_smooth(wo, u_lobe);
        if (no_lane(smooth())) return sample_rough(wo, u, u_lobe);
        return select_records(smooth(), sample_smooth(wo, u_lobe), sample_rough(wo, u, u_lobe));
    }

    SpecularPair specular(const Vec3& wo) const {
        if (!smooth()) return {};
        const float ratio = eta_from(wo);
        const Refraction split = split_at_facet(abs(wo.z), ratio);
        BsdfSample transmitted = smooth_transmission(wo, ratio, split.cosine);
        transmitted.weight *= 1 - split.reflectance;
        return {mirror_sample(wo, gloss * split.reflectance), transmitted};
    }

private:
    static Vector through_surface(const Vector& w) { return {w.x, w.y, -w.z}; }

    /// The index across the boundary over that on wo's side.
    Real eta_from(const Vector& wo) const { return select(wo.z > 0 || thin, eta, 1 / eta); }

    /// A sheet reflects the sum of all bounces between its faces.
    RefractionOf<Real> split_at_facet(Real cosine, Real ratio) const {
        RefractionOf<Real> split = refraction_at(cosine, ratio);
        if (thin) split.reflectance *= 2 / (1 + split.reflectance);
        return split;
    }

    Sample smooth_transmission(const Vector& wo, Real ratio, Real refracted_cosine) const {
        if (thin) return {-wo, tint, 0, Lobe::specular};
        return {{-wo.x / ratio, -wo.y / ratio, -copysign(refracted_cosine, wo.z)}, tint, 0, Lobe::specular, ratio};
    }

    /// The pdf of wi, which wo reaches by way of a facet. The facet faces wo and reflects that share of the light.
    Real pdf_by_facet(const Vector& wo, const Vector& wi, const Vector& normal, Real reflectance) const {
        const Real facet_pdf = facets.density(normal) / facets.facing_area(wo);  // over wo·normal
        const Real ratio = eta_from(wo), cos_o = dot(wo, normal), cos_i = dot(wi, normal),
                   passing = (1 - reflectance) * facet_pdf;
        return select(wo.z * wi.z > 0, reflectance * facet_pdf / 4,
                      thin ? passing / 4 : passing * cos_o * -cos_i * square(ratio / (cos_o + ratio * cos_i)));
    }

    Sample sample_smooth(const Vector& wo, Real u_lobe) const {
        const Real ratio = eta_from(wo);
        const RefractionOf<Real> split = split_at_facet(abs(wo.z), ratio);
        return select_records(u_lobe < split.reflectance, mirror_sample(wo, gloss),
                              smooth_transmission(wo, ratio, split.cosine));
    }

    Sample sample_rough(const Vector& wo, const Vec2Of<Real>& u, Real u_lobe) const {
        const Real ratio = eta_from(wo);
        const Vector normal = facets.sample_visible(wo * side_of(wo), u) * side_of(wo);
        const RefractionOf<Real> split = split_at_facet(dot(wo, normal), ratio);
        const MaskOf<Real> reflects = u_lobe < split.reflectance;
        const Vector reflected = reflect(wo, normal);
        const Vector wi =
            select(reflects, reflected, thin ? through_surface(reflected) : refract(wo, normal, ratio, split.cosine));
        const Sample result{wi, select(reflects, gloss, tint) * facets.visible_share(wo, wi),
                            pdf_by_facet(wo, wi, normal, split.reflectance), Lobe::glossy,
                            select(reflects || thin, Real(1), ratio)};
        return result.only_where(dot(wo, normal) > 0 && select(reflects, wo.z * wi.z > 0, wo.z * wi.z < 0));
    }
};
using Refractor = RefractorOf<float>;

}  // namespace kaustik
