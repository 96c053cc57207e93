#pragma once

#include "accel/math/real.h"

namespace kaustik {

/// A right-handed orthonormal basis.
template <class Real>
struct FrameOf {
    using Vector = Vec3Of<Real>;

    Vector x, y, z;

    /// Some basis about a unit vector (Duff et al. 2017).
    static FrameOf about(const Vector& z) {
        const Real sign = copysign(1.f, z.z);
        const Real a = -1 / (sign + z.z);
        const Real b = z.x * z.y * a;
        return {{1 + sign * z.x * z.x * a, sign * b, -sign * z.x}, {b, sign + z.y * z.y * a, -z.y}, z};
    }

    Vector to_local(const Vector& v) const { return {dot(v, x), dot(v, y), dot(v, z)}; }
    Vector to_world(const Vector& v) const { return x * v.x + y * v.y + z * v.z; }
};
using Frame = FrameOf<float>;

}  // namespace kaustik
