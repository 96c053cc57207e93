#pragma once

#include "accel/math/elementary.h"
#include "materials/optics/warp.h"

// The layout of panoramas and environment maps: −z is the centre, +x is to its right, and v runs down from +y.

namespace kaustik {

template <class Real = float>
Vec3Of<Real> lat_long_direction(const Vec2Of<Real>& uv) {
    const Vec2Of<Real> around = unit_circle(uv.x), down = unit_circle(uv.y / 2);
    return {-around.y * down.y, down.x, around.x * down.y};
}

/// The sine of the angle from the pole.
template <class Real = float>
Real lat_long_ring(const Vec3Of<Real>& direction) {
    return sqrt(square(direction.x) + square(direction.z));
}

/// A direction that is not a number still gives a place on the map.
template <class Real = float>
Vec2Of<Real> lat_long_position(const Vec3Of<Real>& direction) {
    return {0.5f + copysign(half_turns_to(-direction.z, abs(direction.x)) / 2, direction.x),
            half_turns_to(direction.y, lat_long_ring(direction))};
}

/// The same for one direction, with both arctangents at once.
inline Vec2 lat_long_position(const Vec3& direction) {
    const Float4 angles =
        half_turns_to(Float4{-direction.z, direction.y}, Float4{abs(direction.x), lat_long_ring(direction)});
    return {0.5f + copysign(angles[0] / 2, direction.x), angles[1]};
}

/// Solid angle per unit area of the map.
template <class Real = float>
Real lat_long_stretch(const Vec3Of<Real>& direction) {
    return 2 * pi * pi * lat_long_ring(direction);
}

/// Turns a density per unit area of the map into one per solid angle.
template <class Real>
Real lat_long_pdf(const Real& pdf, const Same<Vec3Of<Real>>& direction) {
    const Real stretch = lat_long_stretch(direction);
    return select(stretch > 0, pdf / stretch, 0);
}

}  // namespace kaustik
