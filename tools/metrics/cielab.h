#pragma once

#include "materials/base/colour/colour.h"

namespace kaustik {

/// CIE XYZ divided by that of the D65 white, so that white is (1, 1, 1).
inline Vec3 to_relative_xyz(const Rgb& c) {
    return {0.4338954f * c.x + 0.3762424f * c.y + 0.1898622f * c.z,
            0.2126368f * c.x + 0.7151830f * c.y + 0.0721802f * c.z,
            0.0177524f * c.x + 0.1094656f * c.y + 0.8727819f * c.z};
}

inline Rgb from_relative_xyz(const Vec3& c) {
    return {3.0803420f * c.x - 1.5373990f * c.y - 0.5429430f * c.z,
            -0.9211784f * c.x + 1.8759300f * c.y + 0.0452484f * c.z,
            0.0528813f * c.x - 0.2040112f * c.y + 1.1511299f * c.z};
}

/// L*, a* and b*.
inline Vec3 to_cielab(const Rgb& colour) {
    const auto curve = [](float t) { return t > 216.f / 24389 ? std::cbrt(t) : t * (841.f / 108) + 4.f / 29; };
    const Vec3 xyz = to_relative_xyz(colour);
    const float y = curve(xyz.y);
    return {116 * y - 16, 500 * (curve(xyz.x) - y), 200 * (y - curve(xyz.z))};
}

/// What a display can show of a colour.
inline Rgb displayable(const Rgb& c) {
    return {std::clamp(c.x, 0.f, 1.f), std::clamp(c.y, 0.f, 1.f), std::clamp(c.z, 0.f, 1.f)};
}

}  // namespace kaustik
