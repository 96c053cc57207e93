#pragma once

#include "materials/optics/warp.h"

// The layout of panoramas and environment maps: −z is the centre, +x is to its right, and v runs down from +y.

namespace kaustik {

inline Vec3 lat_long_direction(const Vec2& uv) {
    const Vec2 around = unit_circle(uv.x), down = unit_circle(uv.y / 2);
    return {-around.y * down.y, down.x, around.x * down.y};
}

/// The sine of the angle from the pole.
inline float lat_long_ring(const Vec3& direction) {
    return std::sqrt(square(direction.x) + square(direction.z));
}

/// Both arctangents are taken at once, by a polynomial exact to a float (Abramowitz and Stegun, 4.4.49).
inline Vec2 lat_long_position(const Vec3& direction) {
    using Lanes = float __attribute__((vector_size(16)));
    const Lanes y{std::abs(direction.x), lat_long_ring(direction)}, signed_x{-direction.z, direction.y};
    const Lanes x = signed_x < 0 ? -signed_x : signed_x;
    const Lanes t = (y > x ? x : y) / ((y > x ? y : x) + std::numeric_limits<float>::min());
    const Lanes t2 = t * t, t4 = t2 * t2, t8 = t4 * t4;
    const Lanes low = (1 - 0.3333314528f * t2) + t4 * (0.1999355085f - 0.1420889944f * t2);
    const Lanes high = (0.1065626393f - 0.0752896400f * t2) + t4 * (0.0429096138f - 0.0161657367f * t2);
    Lanes half_turns = (low + t8 * (high + 0.0028662257f * t8)) * (t * inv_pi);
    half_turns = y > x ? 0.5f - half_turns : half_turns;
    half_turns = signed_x < 0 ? 1 - half_turns : half_turns;
    // A direction that is not a number still gives a place on the map.
    half_turns = half_turns >= 0 ? half_turns : Lanes{};
    return {0.5f + std::copysign(half_turns[0] / 2, direction.x), half_turns[1]};
}

/// Solid angle per unit area of the map.
inline float lat_long_stretch(const Vec3& direction) {
    return 2 * pi * pi * lat_long_ring(direction);
}

/// Turns a density per unit area of the map into one per solid angle.
inline float lat_long_pdf(float pdf, const Vec3& direction) {
    const float stretch = lat_long_stretch(direction);
    return stretch > 0 ? pdf / stretch : 0;
}

}  // namespace kaustik
