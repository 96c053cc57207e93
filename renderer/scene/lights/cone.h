#pragma once

#include "accel/math/real.h"

// A cone is measured by 1 − cos of its half-angle, its solid angle over 2π. These forms stay exact for narrow ones.

namespace kaustik {

inline float one_minus_cos(float angle) {
    return 2 * square(std::sin(angle / 2));
}

/// Of the angle between two unit vectors.
inline float one_minus_cos(const Vec3& a, const Vec3& b) {
    return (a - b).length2() / 2;
}

/// Of an acute angle.
template <class Real>
Real one_minus_cos_from_sin2(const Real& sin2) {
    return sin2 / (1 + sqrt(1 - sin2));
}

}  // namespace kaustik
