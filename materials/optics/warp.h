#pragma once

#include "accel/math/real.h"

namespace kaustik {

// Maps from uniform numbers in [0, 1) to uniform points of other domains. All keep nearby numbers nearby, so that
// well-spread samples stay well spread.

/// Cosine and sine of an angle within ±π/4, where these Taylor polynomials are exact to a float.
template <class Real>
Vec2Of<Real> cos_sin_near_zero(const Real& angle) {
    const Real a = angle * angle;
    return {1 + a * (-1.f / 2 + a * (1.f / 24 + a * (-1.f / 720 + a * (1.f / 40320)))),
            angle + angle * a * (-1.f / 6 + a * (1.f / 120 + a * (-1.f / 5040 + a * (1.f / 362880))))};
}

/// (p.y, p.x) where `swapped` is 1, and p where it is 0. A branch here would be unpredictable.
template <class Real>
Vec2Of<Real> swapped_if(const IntOf<Real>& swapped, const Vec2Of<Real>& p) {
    const IntOf<Real> difference = (bits_of(p.x) ^ bits_of(p.y)) & -swapped;
    return {real_from_bits(bits_of(p.x) ^ difference), real_from_bits(bits_of(p.y) ^ difference)};
}

/// Cosine and sine of an angle in whole turns.
template <class Real>
Vec2Of<Real> unit_circle(const Real& turns) {
    const IntOf<Real> quarter = to_int(4 * turns + copysign(0.5f, turns));
    const Vec2Of<Real> p = swapped_if(quarter & 1, cos_sin_near_zero((4 * turns - to_real(quarter)) * (pi / 2)));
    return {real_from_bits(bits_of(p.x) ^ ((quarter + 1) & 2) << 30),
            real_from_bits(bits_of(p.y) ^ (quarter & 2) << 30)};
}

/// The unit disk, by Shirley and Chiu's concentric map.
template <class Real = float>
Vec2Of<Real> sample_disk(const Vec2Of<Real>& u) {
    const Vec2Of<Real> centred(2 * u.x - 1, 2 * u.y - 1);
    const IntOf<Real> steep = select(abs(centred.y) > abs(centred.x), IntOf<Real>(1), 0);
    const Vec2Of<Real> ordered = swapped_if(steep, centred);
    const Real angle = select(ordered.x == 0, Real(0), pi / 4 * ordered.y / ordered.x);
    return swapped_if(steep, cos_sin_near_zero(angle) * ordered.x);
}

/// With density z/π; z is above zero.
template <class Real = float>
Vec3Of<Real> sample_cosine_hemisphere(const Vec2Of<Real>& u) {
    const Vec2Of<Real> p = sample_disk(u);
    return {p.x, p.y, sqrt(max(1 - p.length2(), rounding_error))};
}

/// About +z, with density 1 / (2π·one_minus_cos_max). Accurate for the narrowest cones.
template <class Real = float>
Vec3Of<Real> sample_cone(const Vec2Of<Real>& u, Same<Real> one_minus_cos_max) {
    const Real drop = u.x * one_minus_cos_max;
    const Vec2Of<Real> p = unit_circle(u.y) * safe_sqrt(drop * (2 - drop));
    return {p.x, p.y, 1 - drop};
}

template <class Real = float>
Vec3Of<Real> sample_sphere(const Vec2Of<Real>& u) {
    return sample_cone(u, 2);
}

/// The weights of the second and third corner (Heitz 2019, "A low-distortion map between triangle and square").
template <class Real = float>
Vec2Of<Real> sample_triangle(const Vec2Of<Real>& u) {
    return u - Vec2Of<Real>(min(u.x, u.y) / 2);
}

}  // namespace kaustik
