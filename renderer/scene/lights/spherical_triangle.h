#pragma once

#include "accel/math/elementary.h"
#include "materials/optics/warp.h"

namespace kaustik {

/// The directions between three unit vectors.
template <class Real>
class SphericalTriangle {
public:
    using Vector = Vec3Of<Real>;

    SphericalTriangle(const Vector& apex, const Vector& from, const Vector& to)
        : apex_(apex), from_(from), to_(to), volume_(abs(dot(apex, cross(from - apex, to - apex)))) {}

    /// Van Oosterom and Strackee 1983.
    Real solid_angle() const {
        return 2 * pi * half_turns_to(1 + dot(apex_, from_) + dot(apex_, to_) + dot(from_, to_), volume_);
    }

    /// Uniform in solid angle: Arvo's (1995) method in Peters's (2021) form, which needs no inverse trigonometry.
    /// `swept` is drawn evenly from 0 to the solid angle, and `u` from 0 to 1.
    Vector sample(const Real& swept, const Real& u) const {
        const Vec2Of<Real> half = unit_circle(swept * (inv_pi / 4));
        const Vector bisector =
            from_ * (volume_ * half.x - dot(apex_ + from_, to_) * half.y) + to_ * ((1 + dot(apex_, from_)) * half.y);
        const Vector on_edge = bisector * (2 * dot(from_, bisector) / bisector.length2()) - from_;
        const Real edge_drop = (on_edge - apex_).length2() / 2, drop = u * edge_drop;  // 1 − cos, from the apex
        const Real sine_ratio = safe_sqrt(u * (2 - drop) / (2 - edge_drop));
        return apex_ * (1 - drop - sine_ratio * (1 - edge_drop)) + on_edge * sine_ratio;
    }

private:
    Vector apex_, from_, to_;
    Real volume_;
};

}  // namespace kaustik
