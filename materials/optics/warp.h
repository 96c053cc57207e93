#pragma once

#include "accel/math/vector.h"

namespace kaustik {

// Maps from uniform numbers in [0, 1) to uniform points of other domains. All keep nearby numbers nearby, so that
// well-spread samples stay well spread.

/// Cosine and sine of an angle within ±π/4, where these Taylor polynomials are exact to a float.
inline Vec2 cos_sin_near_zero(float angle) {
    const float a = angle * angle;
    return {1 + a * (-1.f / 2 + a * (1.f / 24 + a * (-1.f / 720 + a * (1.f / 40320)))),
            angle + angle * a * (-1.f / 6 + a * (1.f / 120 + a * (-1.f / 5040 + a * (1.f / 362880))))};
}

/// Cosine and sine of an angle in whole turns.
inline Vec2 unit_circle(float turns) {
    const int quarter = int(4 * turns + std::copysign(0.5f, turns));
    const Vec2 p = cos_sin_near_zero((4 * turns - float(quarter)) * (pi / 2));
    const float cycle[4]{p.x, p.y, -p.x, -p.y};  // indexed, since a branch here would be unpredictable
    return {cycle[-quarter & 3], cycle[(1 - quarter) & 3]};
}

/// The unit disk, by Shirley and Chiu's concentric map.
inline Vec2 sample_disk(const Vec2& u) {
    const float centred[2]{2 * u.x - 1, 2 * u.y - 1};
    const int major = std::abs(centred[1]) > std::abs(centred[0]);
    const float radius = centred[major];
    if (radius == 0) return Vec2(0);
    const Vec2 p = cos_sin_near_zero(pi / 4 * centred[1 - major] / radius) * radius;
    const float along[2]{p.x, p.y};
    return {along[major], along[1 - major]};
}

/// With density z/π; z is above zero.
inline Vec3 sample_cosine_hemisphere(const Vec2& u) {
    const Vec2 p = sample_disk(u);
    return {p.x, p.y, std::sqrt(std::max(1 - p.length2(), rounding_error))};
}

/// About +z, with density 1 / (2π·one_minus_cos_max). Accurate for the narrowest cones.
inline Vec3 sample_cone(const Vec2& u, float one_minus_cos_max) {
    const float drop = u.x * one_minus_cos_max;
    const Vec2 p = unit_circle(u.y) * safe_sqrt(drop * (2 - drop));
    return {p.x, p.y, 1 - drop};
}

inline Vec3 sample_sphere(const Vec2& u) {
    return sample_cone(u, 2);
}

/// The weights of the second and third corner (Heitz 2019, "A low-distortion map between triangle and square").
inline Vec2 sample_triangle(const Vec2& u) {
    return u - Vec2(std::min(u.x, u.y) / 2);
}

}  // namespace kaustik
