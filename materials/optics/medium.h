#pragma once

#include "materials/base/parameters/parameters.h"
#include "materials/optics/bsdf.h"
#include "materials/optics/interior.h"
#include "materials/optics/warp.h"

namespace kaustik {

/// The phase function of Henyey and Greenstein (1941), as a scattering model. With g above 0 it favours wi = −wo.
struct HenyeyGreenstein {
    float g;

    Lobes lobes() const { return {.glossy = true, .transmits = true}; }

    BsdfEval eval(const Vec3& wo, const Vec3& wi) const {
        const float pdf = density(-dot(wo, wi));
        return {Rgb(pdf), pdf};
    }

    BsdfSample sample(const Vec3& wo, const Vec2& u, float /*u_lobe*/) const {
        // The usual inverse, rearranged so that it does not divide by g.
        const float s = 2 * u.x - 1, scale = 1 / (1 + g * s);
        const float cosine = (s + g) * scale + g / 2 * (1 - g * g) * (1 - s * s) * scale * scale;
        const Vec2 around = unit_circle(u.y) * safe_sqrt(1 - cosine * cosine);
        return {Frame::about(-wo).to_world({around.x, around.y, cosine}), Rgb(1), density(cosine), Lobe::glossy};
    }

    SpecularPair specular(const Vec3& /*wo*/) const { return {}; }
    Scattering::Albedo albedo() const { return {Rgb(0), Rgb(1)}; }

private:
    float density(float cosine) const {
        const float d = std::max(1 + g * g - 2 * g * cosine, square(1 - std::abs(g)));
        return (1 - g * g) / (4 * pi * d * std::sqrt(d));
    }
};

/// The keys of a homogeneous medium.
const Declaration& medium_declaration();

/// From any object that declares those keys.
Interior read_medium(const Parameters& parameters);

}  // namespace kaustik
