#pragma once

#include "materials/warp.h"

// The layout of panoramas and environment maps: −z is the centre, +x is to its right, and v runs down from +y.

namespace kaustik {

inline Vec3 lat_long_direction(const Vec2& uv) {
    const Vec2 around = unit_circle(uv.x - std::floor(uv.x)), down = unit_circle(std::abs(uv.y) / 2);
    return {-around.y * down.y, down.x, around.x * down.y};
}

/// The sine of the angle from the pole.
inline float lat_long_ring(const Vec3& direction) {
    return std::sqrt(square(direction.x) + square(direction.z));
}

inline Vec2 lat_long_position(const Vec3& direction) {
    return {0.5f + std::atan2(direction.x, -direction.z) * (inv_pi / 2),
            std::atan2(lat_long_ring(direction), direction.y) * inv_pi};
}

/// Solid angle per unit area of the map.
inline float lat_long_stretch(const Vec3& direction) {
    return 2 * pi * pi * lat_long_ring(direction);
}

}  // namespace kaustik
