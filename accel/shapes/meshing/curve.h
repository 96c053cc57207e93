#pragma once

#include <span>
#include <vector>

#include "accel/math/vector.h"

namespace kaustik {

struct CurvePoint {
    Vec3d position, velocity;
};

inline constexpr int highest_curve_degree = 15;

/// The Bézier curve of some control points at t from 0 to 1, by de Casteljau's algorithm. Its ends are exact.
CurvePoint bezier_point(std::span<const Vec3d> controls, double t);

/// Bézier spans of one degree that share their ends. Every other kind of curve is turned into this.
struct Curve {
    std::vector<Vec3d> points;
    int degree = 3;

    /// Through the points with these velocities, for a step of 1 from each to the next.
    static Curve hermite(std::span<const Vec3d> through, std::span<const Vec3d> tangents);
    /// The one polynomial through all points, at even steps.
    static Curve lagrange(std::span<const Vec3d> through);
    /// With even knots. An open one starts and ends at its first and last points.
    static Curve bspline(std::span<const Vec3d> controls, int degree, bool closed);

    int span_count() const { return int(points.size() - 1) / degree; }
    bool is_closed() const { return points.front() == points.back(); }
    CurvePoint at(int span, double t) const {
        return bezier_point(std::span(points).subspan(size_t(span) * degree, degree + 1), t);
    }
    /// Of unit length, even where the curve comes to rest; zero only for a span that is a single point.
    Vec3d direction(int span, double t) const;
};

/// The tangents that make a Hermite curve a Catmull-Rom spline.
std::vector<Vec3d> catmull_rom_tangents(std::span<const Vec3d> through, bool closed);

}  // namespace kaustik
