#pragma once

#include "accel/math/wide.h"
#include "materials/base/colour/colour.h"

// The twins of colour.h.

namespace kaustik::wide::KAUSTIK_ISA {

using Rgbs = RgbOf<Floats>;

inline Floats mean(const Vec3s& c) {
    return (c.x + c.y + c.z) * (1.f / 3);
}
inline Mask is_black(const Vec3s& c) {
    return is_zero(c);
}

}  // namespace kaustik::wide::KAUSTIK_ISA
