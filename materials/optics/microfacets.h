#pragma once

#include "materials/optics/beckmann.h"
#include "materials/optics/bsdf.h"
#include "materials/optics/warp.h"

namespace kaustik {

enum class FacetDistribution : uint8_t { ggx, beckmann, ggx_correlated };

/// The facets of a rough surface that faces +z, with Smith's masking (Heitz 2014, "Understanding the masking-shadowing
/// function"). Masking and shadowing are taken as independent, except by `ggx_correlated`. Light that meets a second
/// facet is lost.
template <class Real>
class MicrofacetsOf {
public:
    using Vector = Vec3Of<Real>;

    /// Roughness is the square root of α.
    MicrofacetsOf(Real roughness_x, Real roughness_y, FacetDistribution distribution)
        : alpha_x_(max(square(roughness_x), least_alpha)),
          alpha_y_(max(square(roughness_y), least_alpha)),
          distribution_(distribution) {}
    explicit MicrofacetsOf(Real roughness) : MicrofacetsOf(roughness, roughness, FacetDistribution::ggx) {}

    /// Such a surface is to be treated as specular.
    MaskOf<Real> smooth() const { return max(alpha_x_, alpha_y_) <= least_alpha; }
    Lobes lobes(bool transmits) const { return {.glossy = !smooth(), .specular = smooth(), .transmits = transmits}; }

    /// D: facet area per unit of surface, per solid angle of normals.
    Real density(const Vector& normal) const {
        const Real tilt = square(normal.x / alpha_x_) + square(normal.y / alpha_y_), z2 = square(normal.z);
        if (distribution_ != FacetDistribution::beckmann) return 1 / (pi * alpha_x_ * alpha_y_ * square(tilt + z2));
        // Further out, products with it would be denormal floats, which are slow.
        return select(tilt < 50 * z2, decay(tilt / z2) / (pi * alpha_x_ * alpha_y_ * z2 * z2), 0);
    }

    /// The area that the facets facing w show to it, hidden or not, per unit of surface: |cos w|·(1 + Λ).
    Real facing_area(const Vector& w) const {
        const Real spread = square(alpha_x_ * w.x) + square(alpha_y_ * w.y), z = abs(w.z);
        if (distribution_ != FacetDistribution::beckmann) return (z + sqrt(spread + z * z)) / 2;
        return beckmann::facing_area(z, sqrt(spread));
    }

    /// G₂ / G₁(wo): the share of the facets that wo sees which wi sees too.
    Real visible_share(const Vector& wo, const Vector& wi) const {
        const Real height_i = abs(wi.z), area_i = facing_area(wi);
        if (distribution_ != FacetDistribution::ggx_correlated) return height_i / area_i;
        // A facet that is high enough for one direction to see is likely to be high enough for the other.
        const Real seen = facing_area(wo) * height_i;
        return seen / (seen + max(area_i - height_i, 0.f) * abs(wo.z) + std::numeric_limits<float>::min());
    }

    /// A normal that w, which is above the surface, sees. Its pdf is density · (w·normal) / facing_area.
    Vector sample_visible(const Vector& w, const Vec2Of<Real>& u) const {
        const Vector stretched = normalize(Vector(alpha_x_ * w.x, alpha_y_ * w.y, w.z));
        // For GGX, Dupuy and Benyoub 2023: "Sampling visible GGX normals with spherical caps".
        const Vector normal = distribution_ != FacetDistribution::beckmann ? stretched + sample_cone(u, 1 + stretched.z)
                                                                           : beckmann::sample_visible(stretched, u);
        return normalize(Vector(alpha_x_ * normal.x, alpha_y_ * normal.y, max(normal.z, rounding_error)));
    }

private:
    static constexpr float least_alpha = 1e-4f;

    Real alpha_x_, alpha_y_;
    FacetDistribution distribution_;
};
using Microfacets = MicrofacetsOf<float>;

}  // namespace kaustik
