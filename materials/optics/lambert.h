#pragma once

#include "materials/optics/bsdf.h"
#include "materials/optics/warp.h"

namespace kaustik {

/// Diffuse reflection, on both sides.
struct Lambert {
    Rgb reflectance;

    Lobes lobes() const { return {.diffuse = true}; }

    BsdfEval eval(const Vec3& wo, const Vec3& wi) const {
        const float pdf = wo.z * wi.z > 0 ? std::abs(wi.z) * inv_pi : 0;
        return {reflectance * pdf, pdf};
    }

    BsdfSample sample(const Vec3& wo, const Vec2& u, float /*u_lobe*/) const {
        const Vec3 w = sample_cosine_hemisphere(u);
        return {{w.x, w.y, std::copysign(w.z, wo.z)}, reflectance, w.z * inv_pi, Lobe::diffuse};
    }

    SpecularPair specular(const Vec3& /*wo*/) const { return {}; }
    Scattering::Albedo albedo() const { return {reflectance, reflectance}; }
};

/// Samples the cosine on wo's side, for a diffuse model that has only `eval`.
template <class Model>
BsdfSample sample_by_cosine(const Model& model, const Vec3& wo, const Vec2& u) {
    const Vec3 wi = Lambert{Rgb(1)}.sample(wo, u, 0).direction;
    const BsdfEval result = model.eval(wo, wi);
    return result.pdf > 0 ? BsdfSample{wi, result.value / result.pdf, result.pdf, Lobe::diffuse} : BsdfSample{};
}

/// Lambertian transmission.
struct Translucence {
    Lambert lambert;

    BsdfEval eval(const Vec3& wo, const Vec3& wi) const { return lambert.eval(-wo, wi); }
    BsdfSample sample(const Vec3& wo, const Vec2& u, float u_lobe) const { return lambert.sample(-wo, u, u_lobe); }
    SpecularPair specular(const Vec3& /*wo*/) const { return {}; }
};

}  // namespace kaustik
