#pragma once

#include "accel/math/elementary.h"

// The facets of a Beckmann surface with α = 1, seen from the direction (sine, 0, cosine).

namespace kaustik::beckmann {

inline constexpr float inv_sqrt_pi = std::numbers::inv_sqrtpi_v<float>;
inline constexpr float steepest_slope = 4;  // less than 1e-7 of the surface is steeper

/// The area shown by the facets whose slope along x is below `slope`, given exp(−slope²).
template <class Real>
Real area_below_slope(const Real& slope, const Real& gaussian, const Real& cosine, const Real& sine) {
    return (cosine * complementary_erf(-slope, gaussian) + sine * inv_sqrt_pi * gaussian) / 2;
}

/// Facets that rise more steeply than this face away.
template <class Real>
Real last_visible_slope(const Real& cosine, const Real& sine) {
    return select(cosine < steepest_slope * sine, cosine / sine, steepest_slope);
}

template <class Real>
Real facing_area(const Real& cosine, const Real& sine) {
    const Real slope = last_visible_slope(cosine, sine);
    return area_below_slope(slope, decay(slope * slope), cosine, sine);
}

/// Inverts `area_below_slope` by Newton's method, kept inside a bracket (after Jakob 2014).
template <class Real>
Real sample_visible_slope(const Real& cosine, const Real& sine, const Real& u) {
    Real low = -steepest_slope, high = last_visible_slope(cosine, sine);
    const Real total = facing_area(cosine, sine);
    // It starts between the answers for a view from straight above and for a grazing one, which have closed forms.
    const Real from_above = inverse_erf(2 * u - 1), grazing = -safe_sqrt(-natural_log(max(u, rounding_error)));
    Real slope = from_above + (grazing - from_above) * (sine / (sine + 1.6f * cosine));
    MaskOf<Real> found = false;
    for (int step = 0; step < 24; ++step) {
        slope = select(found || (slope > low && slope < high), slope, (low + high) / 2);
        const Real gaussian = decay(slope * slope),
                   excess = area_below_slope(slope, gaussian, cosine, sine) - u * total;
        found = found || !(abs(excess) > 1e-5f * total);
        if (all_lanes(found)) break;
        high = select(excess > 0, slope, high);
        low = select(excess > 0, low, slope);
        slope = select(found, slope, slope - excess / ((cosine - slope * sine) * inv_sqrt_pi * gaussian));
    }
    return slope;
}

/// A normal that w sees; not of unit length.
template <class Real>
Vec3Of<Real> sample_visible(const Vec3Of<Real>& w, const Vec2Of<Real>& u) {
    const Real sine = sqrt(w.x * w.x + w.y * w.y);
    const Vec2Of<Real> toward = select(sine > 0, Vec2Of<Real>(w.x, w.y) / sine, Vec2Of<Real>(1, 0));
    const Real along = sample_visible_slope(w.z, sine, u.x), across = inverse_erf(2 * u.y - 1);
    return {toward.y * across - toward.x * along, -toward.x * across - toward.y * along, 1};
}

}  // namespace kaustik::beckmann
