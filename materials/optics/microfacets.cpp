#include "materials/optics/microfacets.h"

namespace kaustik {
namespace {

constexpr float inv_sqrt_pi = std::numbers::inv_sqrtpi_v<float>;
constexpr float steepest_slope = 4;  // less than 1e-7 of a unit Beckmann surface is steeper

/// The area shown to the direction (sine, 0, cosine) by the facets whose slope along x is below `slope`.
float area_below_slope(float slope, float cosine, float sine) {
    return (cosine * std::erfc(-slope) + sine * inv_sqrt_pi * std::exp(-slope * slope)) / 2;
}

/// Facets that rise more steeply than this face away.
float last_visible_slope(float cosine, float sine) {
    return cosine < steepest_slope * sine ? cosine / sine : steepest_slope;
}

/// Inverts `area_below_slope` by Newton's method, kept inside a bracket (after Jakob 2014).
float sample_visible_slope(float cosine, float sine, float u) {
    float low = -steepest_slope, high = last_visible_slope(cosine, sine), slope = -0.7f * sine;
    const float total = area_below_slope(high, cosine, sine);
    for (int step = 0; step < 24; ++step) {
        const float excess = area_below_slope(slope, cosine, sine) - u * total;
        if (std::abs(excess) < 1e-6f * total) break;
        (excess > 0 ? high : low) = slope;
        slope -= excess / ((cosine - slope * sine) * inv_sqrt_pi * std::exp(-slope * slope));
        if (!(slope > low && slope < high)) slope = (low + high) / 2;
    }
    return slope;
}

}  // namespace

float Microfacets::beckmann_facing_area(float cosine, float stretched_sine) {
    return area_below_slope(last_visible_slope(cosine, stretched_sine), cosine, stretched_sine);
}

Vec3 Microfacets::sample_unit_beckmann(const Vec3& w, const Vec2& u) {
    const float sine = std::sqrt(w.x * w.x + w.y * w.y);
    const Vec2 toward = sine > 0 ? Vec2(w.x, w.y) / sine : Vec2(1, 0);
    const float along = sample_visible_slope(w.z, sine, u.x), across = sample_visible_slope(1, 0, u.y);
    return {toward.y * across - toward.x * along, -toward.x * across - toward.y * along, 1};
}

}  // namespace kaustik
