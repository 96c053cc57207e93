#pragma once

#include "materials/optics/bsdf.h"
#include "materials/optics/warp.h"

namespace kaustik {

enum class FacetDistribution : uint8_t { ggx, beckmann, ggx_correlated };

/// The facets of a rough surface that faces +z, with Smith's masking (Heitz 2014, "Understanding the masking-shadowing
/// function"). Masking and shadowing are taken as independent, except by `ggx_correlated`. Light that meets a second
/// facet is lost.
class Microfacets {
public:
    /// Roughness is the square root of α.
    Microfacets(float roughness_x, float roughness_y, FacetDistribution distribution)
        : alpha_x_(std::max(square(roughness_x), least_alpha)),
          alpha_y_(std::max(square(roughness_y), least_alpha)),
          distribution_(distribution) {}
    explicit Microfacets(float roughness) : Microfacets(roughness, roughness, FacetDistribution::ggx) {}

    /// Such a surface is to be treated as specular.
    bool smooth() const { return std::max(alpha_x_, alpha_y_) <= least_alpha; }
    Lobes lobes(bool transmits) const { return {.glossy = !smooth(), .specular = smooth(), .transmits = transmits}; }

    /// D: facet area per unit of surface, per solid angle of normals.
    float density(const Vec3& normal) const {
        const float tilt = square(normal.x / alpha_x_) + square(normal.y / alpha_y_), z2 = square(normal.z);
        if (distribution_ != FacetDistribution::beckmann) return 1 / (pi * alpha_x_ * alpha_y_ * square(tilt + z2));
        return tilt < 80 * z2 ? std::exp(-tilt / z2) / (pi * alpha_x_ * alpha_y_ * z2 * z2) : 0;
    }

    /// The area that the facets facing w show to it, hidden or not, per unit of surface: |cos w|·(1 + Λ).
    float facing_area(const Vec3& w) const {
        const float spread = square(alpha_x_ * w.x) + square(alpha_y_ * w.y), z = std::abs(w.z);
        if (distribution_ != FacetDistribution::beckmann) return (z + std::sqrt(spread + z * z)) / 2;
        return beckmann_facing_area(z, std::sqrt(spread));
    }

    /// G₂ / G₁(wo): the share of the facets that wo sees which wi sees too.
    float visible_share(const Vec3& wo, const Vec3& wi) const {
        const float height_i = std::abs(wi.z), area_i = facing_area(wi);
        if (distribution_ != FacetDistribution::ggx_correlated) return height_i / area_i;
        // A facet that is high enough for one direction to see is likely to be high enough for the other.
        const float seen = facing_area(wo) * height_i;
        return seen / (seen + std::max(area_i - height_i, 0.f) * std::abs(wo.z) + std::numeric_limits<float>::min());
    }

    /// A normal that w, which is above the surface, sees. Its pdf is density · (w·normal) / facing_area.
    Vec3 sample_visible(const Vec3& w, const Vec2& u) const {
        const Vec3 stretched = normalize({alpha_x_ * w.x, alpha_y_ * w.y, w.z});
        // For GGX, Dupuy and Benyoub 2023: "Sampling visible GGX normals with spherical caps".
        const Vec3 normal = distribution_ != FacetDistribution::beckmann ? stretched + sample_cone(u, 1 + stretched.z)
                                                                         : sample_unit_beckmann(stretched, u);
        return normalize({alpha_x_ * normal.x, alpha_y_ * normal.y, std::max(normal.z, rounding_error)});
    }

private:
    static constexpr float least_alpha = 1e-4f;

    static float beckmann_facing_area(float cosine, float stretched_sine);
    /// For α = 1; not of unit length.
    static Vec3 sample_unit_beckmann(const Vec3& w, const Vec2& u);

    float alpha_x_, alpha_y_;
    FacetDistribution distribution_;
};

}  // namespace kaustik
