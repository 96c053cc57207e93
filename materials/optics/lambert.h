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

}  // namespace kaustik
