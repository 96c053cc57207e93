#pragma once

#include <Imath/ImathColor.h>

#include "accel/math/real.h"

namespace kaustik {

/// Linear Rec. 709, in x, y and z.
template <class Real>
using RgbOf = Imath::Color3<Real>;
using Rgb = RgbOf<float>;

inline constexpr Vec3 luminance_weights(0.2126f, 0.7152f, 0.0722f);

inline float luminance(const Rgb& c) {
    return dot(c, luminance_weights);
}

inline float mean(const Rgb& c) {
    return (c.x + c.y + c.z) * (1.f / 3);
}

inline bool is_black(const Rgb& c) {
    return c.x == 0 && c.y == 0 && c.z == 0;
}

inline float srgb_to_linear(float encoded) {
    return encoded <= 0.04045f ? encoded / 12.92f : std::pow((encoded + 0.055f) / 1.055f, 2.4f);
}

inline float linear_to_srgb(float linear) {
    return linear <= 0.0031308f ? linear * 12.92f : 1.055f * std::pow(linear, 1 / 2.4f) - 0.055f;
}

}  // namespace kaustik
