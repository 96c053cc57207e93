#pragma once

#include "accel/math/frame.h"
#include "materials/base/parameters/parameters.h"
#include "renderer/scene/lights/light.h"

namespace kaustik {

/// With z along a light's "direction", and y toward the vector under `key`. If that is not written and its default lies
/// along the beam, −z stands in, as for a view of the floor.
inline Frame beam_frame(const Parameters& light, const std::string& key) {
    const Vec3 axis = light.direction("direction");
    Vec3 side = cross(light.direction(key), axis);
    if (side.length() < 1e-4f) {
        if (light.has(key)) light.fail(key, "'" + key + "' is parallel to 'direction'");
        side = cross(Vec3(0, 0, -1), axis);
    }
    side.normalize();
    return {side, cross(axis, side), axis};
}

/// For a beam with this half-angle. The light tree weighs a light by the cosine of the angle beyond its spread, so this
/// is the least spread that keeps the weight above a half throughout the beam.
inline LightBounds beam_bounds(const Vec3& position, const Vec3& axis, float half_angle, float intensity) {
    return {Box3(position), axis, std::max(half_angle - pi / 3, 0.f), intensity};
}

}  // namespace kaustik
