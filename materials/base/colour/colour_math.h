#pragma once

#include "materials/base/colour/colour.h"

namespace kaustik {

/// NaN becomes 0 too.
template <class Real = float>
RgbOf<Real> without_negatives(const Vec3Of<Real>& c) {
    return {max(Real(0), c.x), max(Real(0), c.y), max(Real(0), c.z)};
}

template <class Real = float, class Function>
RgbOf<Real> each_channel(const Vec3Of<Real>& c, const Function& function) {
    return {function(c.x), function(c.y), function(c.z)};
}

template <class Real = float>
RgbOf<Real> square_root(const Vec3Of<Real>& c) {
    return {safe_sqrt(c.x), safe_sqrt(c.y), safe_sqrt(c.z)};
}

inline Rgb exp_of_negative(const Rgb& depth) {
    return {std::exp(-depth.x), std::exp(-depth.y), std::exp(-depth.z)};
}

/// Linear interpolation, from `a` at 0 to `b` at 1.
template <class T, class Real>
T blend(const T& a, const T& b, const Real& t) {
    return a + (b - a) * t;
}

}  // namespace kaustik
