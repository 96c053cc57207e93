#pragma once

#include "materials/optics/bsdf.h"
#include "materials/optics/warp.h"

namespace kaustik {

/// Diffuse reflection, on both sides.
template <class Real>
struct LambertOf {
    using Vector = Vec3Of<Real>;

    static constexpr bool is_diffuse = true;

    RgbOf<Real> reflectance;

    Lobes lobes() const { return {.diffuse = true}; }

    BsdfEvalOf<Real> eval(const Vector& wo, const Vector& wi) const {
        const Real pdf = select(wo.z * wi.z > 0, abs(wi.z) * inv_pi, 0);
        return {reflectance * pdf, pdf};
    }

    BsdfSampleOf<Real> sample(const Vector& wo, const Vec2Of<Real>& u, Real /*u_lobe*/) const {
        const Vector w = sample_cosine_hemisphere(u);
        return {{w.x, w.y, copysign(w.z, wo.z)}, reflectance, w.z * inv_pi, Lobe::diffuse};
    }

    SpecularPair specular(const Vec3& /*wo*/) const { return {}; }
    Scattering::Albedo albedo() const { return {reflectance, reflectance}; }
};
using Lambert = LambertOf<float>;

/// Samples the cosine on wo's side, for a diffuse model that has only `eval`.
template <class Model, class Real>
BsdfSampleOf<Real> sample_by_cosine(const Model& model, const Vec3Of<Real>& wo, const Vec2Of<Real>& u) {
    const Vec3Of<Real> wi = LambertOf<Real>{RgbOf<Real>(1)}.sample(wo, u, 0).direction;
    const BsdfEvalOf<Real> result = model.eval(wo, wi);
    return BsdfSampleOf<Real>{wi, result.value / result.pdf, result.pdf, Lobe::diffuse}.only_where(result.pdf > 0);
}

/// Lambertian transmission.
struct Translucence {
    Lambert lambert;

    BsdfEval eval(const Vec3& wo, const Vec3& wi) const { return lambert.eval(-wo, wi); }
    BsdfSample sample(const Vec3& wo, const Vec2& u, float u_lobe) const { return lambert.sample(-wo, u, u_lobe); }
    SpecularPair specular(const Vec3& /*wo*/) const { return {}; }
};

}  // namespace kaustik
