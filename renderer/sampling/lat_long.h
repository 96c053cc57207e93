#pragma once

#include "accel/math/elementary.h"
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

inline Vec2 lat_long_position(const Vec3& direction) {
    // Both arctangents at once. A direction that is not a number still gives a place on the map.
    const Float4 angles =
        half_turns_to(Float4{-direction.z, direction.y}, Float4{std::abs(direction.x), lat_long_ring(direction)});
    return {0.5f + std::copysign(angles[0] / 2, direction.x), angles[1]};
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
