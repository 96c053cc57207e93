#include "materials/optics/refractor.h"

#include "materials/optics/reflector.h"

namespace kaustik {
namespace {

/// The index across the boundary over that on wo's side.
float eta_from(const Refractor& surface, const Vec3& wo) {
    return wo.z > 0 || surface.thin ? surface.eta : 1 / surface.eta;
}

/// A sheet reflects the sum of all bounces between its faces.
Refraction split_at_facet(const Refractor& surface, float cosine, float eta) {
    Refraction split = refraction_at(cosine, eta);
    if (surface.thin) split.reflectance *= 2 / (1 + split.reflectance);
    return split;
}

Vec3 through_surface(const Vec3& w) {
    return {w.x, w.y, -w.z};
}

BsdfSample smooth_transmission(const Refractor& surface, const Vec3& wo, float eta, float refracted_cosine) {
    if (surface.thin) return {-wo, surface.tint, 0, Lobe::specular};
    return {{-wo.x / eta, -wo.y / eta, -std::copysign(refracted_cosine, wo.z)}, surface.tint, 0, Lobe::specular, eta};
}

/// The pdf of wi, which wo reaches by way of a facet. The facet faces wo and reflects that share of the light.
float pdf_by_facet(const Refractor& surface, const Vec3& wo, const Vec3& wi, const Vec3& normal, float reflectance) {
    const float facet_pdf = surface.facets.density(normal) / surface.facets.facing_area(wo);  // over wo·normal
    if (wo.z * wi.z > 0) return reflectance * facet_pdf / 4;
    if (surface.thin) return (1 - reflectance) * facet_pdf / 4;
    const float eta = eta_from(surface, wo), cos_o = dot(wo, normal), cos_i = dot(wi, normal);
    return (1 - reflectance) * facet_pdf * cos_o * -cos_i * square(eta / (cos_o + eta * cos_i));
}

}  // namespace

BsdfEval Refractor::eval(const Vec3& wo, const Vec3& wi) const {
    if (smooth() || !(std::abs(wo.z * wi.z) > 1e-18f)) return {};
    const bool reflects = wo.z * wi.z > 0, bends = !reflects && !thin;
    const float ratio = eta_from(*this, wo);
    Vec3 normal = normalize(wo + (reflects ? wi : thin ? through_surface(wi) : wi * ratio));
    if (normal.z * wo.z < 0) normal = -normal;
    if (!(dot(wo, normal) > 0) || (bends && dot(wi, normal) >= 0)) return {};
    const float pdf = pdf_by_facet(*this, wo, wi, normal, split_at_facet(*this, dot(wo, normal), ratio).reflectance);
    return {(reflects ? gloss : tint) * (pdf * facets.visible_share(wo, wi)), pdf};
}

BsdfSample Refractor::sample(const Vec3& wo, const Vec2& u, float u_lobe) const {
    const float ratio = eta_from(*this, wo);
    if (smooth()) {
        const Refraction split = split_at_facet(*this, std::abs(wo.z), ratio);
        return u_lobe < split.reflectance ? mirror_sample(wo, gloss)
                                          : smooth_transmission(*this, wo, ratio, split.cosine);
    }
    const Vec3 normal = facets.sample_visible(wo * side_of(wo), u) * side_of(wo);
    if (!(dot(wo, normal) > 0)) return {};
    const Refraction split = split_at_facet(*this, dot(wo, normal), ratio);
    const bool reflects = u_lobe < split.reflectance, bends = !reflects && !thin;
    Vec3 wi = bends ? refract(wo, normal, ratio, split.cosine) : reflect(wo, normal);
    if (!reflects && thin) wi = through_surface(wi);
    if (!(reflects ? wo.z * wi.z > 0 : wo.z * wi.z < 0)) return {};
    return {wi, (reflects ? gloss : tint) * facets.visible_share(wo, wi),
            pdf_by_facet(*this, wo, wi, normal, split.reflectance), Lobe::glossy, bends ? ratio : 1};
}

SpecularPair Refractor::specular(const Vec3& wo) const {
    if (!smooth()) return {};
    const float ratio = eta_from(*this, wo);
    const Refraction split = split_at_facet(*this, std::abs(wo.z), ratio);
    BsdfSample transmitted = smooth_transmission(*this, wo, ratio, split.cosine);
    transmitted.weight *= 1 - split.reflectance;
    return {mirror_sample(wo, gloss * split.reflectance), transmitted};
}

}  // namespace kaustik
