#pragma once

#include "accel/math/real.h"

namespace kaustik {

/// An affine map in the form that is quickest to apply: the images of the three axes and of the origin.
struct Affine {
    Vec3 x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1}, origin{0};

    template <class Real = float>
    Vec3Of<Real> vector(const Vec3Of<Real>& v) const {
        return Vec3Of<Real>(x) * v.x + Vec3Of<Real>(y) * v.y + Vec3Of<Real>(z) * v.z;
    }
    template <class Real = float>
    Vec3Of<Real> point(const Vec3Of<Real>& p) const {
        return vector(p) + Vec3Of<Real>(origin);
    }

    /// Carries a normal the opposite way to points. The result is not of unit length.
    Vec3 pull_normal(const Vec3& n) const { return {dot(x, n), dot(y, n), dot(z, n)}; }

    /// The sum of the magnitudes that `point` adds up, which bounds its rounding error.
    Vec3 magnitudes(const Vec3& p) const { return abs(x * p.x) + abs(y * p.y) + abs(z * p.z) + abs(origin); }

    float determinant() const { return dot(x, cross(y, z)); }
};

}  // namespace kaustik
