#pragma once

#include "materials/optics/warp.h"

namespace kaustik {

/// The directions between three unit vectors.
class SphericalTriangle {
public:
    SphericalTriangle() = default;
    SphericalTriangle(const Vec3& apex, const Vec3& from, const Vec3& to)
        : apex_(apex), from_(from), to_(to), volume_(std::abs(dot(apex, cross(from - apex, to - apex)))) {
        // Van Oosterom and Strackee 1983.
        solid_angle_ = 2 * std::atan2(volume_, 1 + dot(apex, from) + dot(apex, to) + dot(from, to));
    }

    float solid_angle() const { return solid_angle_; }

    /// Uniform in solid angle: Arvo's (1995) method in Peters's (2021) form, which needs no inverse trigonometry.
    Vec3 sample(const Vec2& u) const {
        const Vec2 half = unit_circle(u.x * solid_angle_ * (inv_pi / 4));
        const Vec3 bisector =
            from_ * (volume_ * half.x - dot(apex_ + from_, to_) * half.y) + to_ * ((1 + dot(apex_, from_)) * half.y);
        const Vec3 on_edge = bisector * (2 * dot(from_, bisector) / bisector.length2()) - from_;
        const float edge_drop = (on_edge - apex_).length2() / 2, drop = u.y * edge_drop;  // 1 − cos, from the apex
        const float sine_ratio = safe_sqrt(u.y * (2 - drop) / (2 - edge_drop));
        return apex_ * (1 - drop - sine_ratio * (1 - edge_drop)) + on_edge * sine_ratio;
    }

private:
    Vec3 apex_, from_, to_;
    float volume_ = 0, solid_angle_ = 0;
};

}  // namespace kaustik
