#pragma once

#include "accel/math/vector.h"

namespace kaustik {

/// A right-handed orthonormal basis.
struct Frame {
    Vec3 x, y, z;

    /// Some basis about a unit vector (Duff et al. 2017).
    static Frame about(const Vec3& z) {
        const float sign = std::copysign(1.f, z.z);
        const float a = -1 / (sign + z.z);
        const float b = z.x * z.y * a;
        return {{1 + sign * z.x * z.x * a, sign * b, -sign * z.x}, {b, sign + z.y * z.y * a, -z.y}, z};
    }

    Vec3 to_local(const Vec3& v) const { return {dot(v, x), dot(v, y), dot(v, z)}; }
    Vec3 to_world(const Vec3& v) const { return x * v.x + y * v.y + z * v.z; }
};

}  // namespace kaustik
