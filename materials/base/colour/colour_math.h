#pragma once

#include "materials/base/colour/colour.h"

namespace kaustik {

/// NaN becomes 0 too.
inline Rgb without_negatives(const Rgb& c) {
    return {std::max(0.f, c.x), std::max(0.f, c.y), std::max(0.f, c.z)};
}

template <class Function>
Rgb each_channel(const Rgb& c, const Function& function) {
    return {function(c.x), function(c.y), function(c.z)};
}

inline Rgb square_root(const Rgb& c) {
    return each_channel(c, safe_sqrt);
}

inline Rgb exp_of_negative(const Rgb& depth) {
    return {std::exp(-depth.x), std::exp(-depth.y), std::exp(-depth.z)};
}

/// Linear interpolation, from `a` at 0 to `b` at 1.
template <class T>
T blend(const T& a, const T& b, float t) {
    return a + (b - a) * t;
}

}  // namespace kaustik
