#pragma once

#include <Imath/ImathBox.h>
#include <Imath/ImathForward.h>
#include <Imath/ImathVec.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

namespace kaustik {

// Imath leaves default-constructed vectors uninitialised.
using Vec2 = Imath::V2f;
using Vec3 = Imath::V3f;
using Vec3d = Imath::V3d;
using Box3 = Imath::Box3f;
/// Transforms are composed in double precision. Imath multiplies row vectors: `a * b` applies `a` first.
/// Only declared here; accel/geometry/transform.h completes it.
using Matrix = Imath::Matrix44<double>;

inline constexpr float pi = std::numbers::pi_v<float>;
inline constexpr float inv_pi = std::numbers::inv_pi_v<float>;
inline constexpr float infinity = std::numeric_limits<float>::infinity();
/// The largest relative error of one rounding.
inline constexpr float rounding_error = 0x1p-24f;
inline constexpr float below_one = 0x1.fffffep-1f;

inline float square(float x) {
    return x * x;
}

/// For arguments that rounding may have pushed below zero.
inline float safe_sqrt(float x) {
    return std::sqrt(std::max(x, 0.f));
}

/// Wraps a number that is not negative into [0, 1).
inline float fraction_of(float x) {
    return x - float(int(x));
}

inline float radians(float degrees) {
    return degrees * (pi / 180);
}

inline float dot(const Vec3& a, const Vec3& b) {
    return a.dot(b);
}

inline Vec3 cross(const Vec3& a, const Vec3& b) {
    return a.cross(b);
}

/// Faster than Imath's, but needs a squared length that is a normal float.
inline Vec3 normalize(const Vec3& v) {
    return v * (1 / std::sqrt(v.length2()));
}

inline Vec3 abs(const Vec3& v) {
    return {std::abs(v.x), std::abs(v.y), std::abs(v.z)};
}

inline float max_component(const Vec3& v) {
    return std::max(v.x, std::max(v.y, v.z));
}

inline bool is_finite(const Vec3& v) {
    return std::isfinite(v.x) && std::isfinite(v.y) && std::isfinite(v.z);
}

}  // namespace kaustik
