#include "accel/shapes/meshing/curve.h"

#include <array>

namespace kaustik {
namespace {

using SpanPoints = std::array<Vec3d, highest_curve_degree + 1>;

/// Exact at both ends and between equal points, which keeps seams and poles closed.
Vec3d between(const Vec3d& a, const Vec3d& b, double t) {
    return t == 1 ? b : a + (b - a) * t;
}

}  // namespace

CurvePoint bezier_point(std::span<const Vec3d> controls, double t) {
    SpanPoints p;
    std::copy(controls.begin(), controls.end(), p.begin());
    const size_t degree = controls.size() - 1;
    for (size_t count = degree; count > 1; --count)
        for (size_t i = 0; i < count; ++i) p[i] = between(p[i], p[i + 1], t);
    return {between(p[0], p[1], t), (p[1] - p[0]) * double(degree)};
}

Vec3d Curve::direction(int span, double t) const {
    const Vec3d velocity = at(span, t).velocity;
    return (velocity != Vec3d(0) ? velocity : at(span, t < 0.5 ? t + 1e-3 : t - 1e-3).velocity).normalized();
}

Curve Curve::hermite(std::span<const Vec3d> through, std::span<const Vec3d> tangents) {
    Curve curve{{through[0]}, 3};
    for (size_t i = 1; i < through.size(); ++i)
        curve.points.insert(curve.points.end(),
                            {through[i - 1] + tangents[i - 1] / 3., through[i] - tangents[i] / 3., through[i]});
    return curve;
}

Curve Curve::lagrange(std::span<const Vec3d> through) {
    // Neville's algorithm on Bézier points: fits[i] goes through the points from i to i + level.
    const int degree = int(through.size()) - 1;
    std::vector<std::vector<Vec3d>> fits;
    for (const Vec3d& point : through) fits.push_back({point});
    for (int level = 1; level <= degree; ++level)
        for (int i = 0; i + level <= degree; ++i) {
            const double at_start = double(-i) / level,
                         at_end = double(degree - i) / level;  // the weight of fits[i + 1]
            std::vector<Vec3d> raised(level + 1, Vec3d(0));
            for (int k = 0; k < level; ++k) {
                raised[k] += between(fits[i][k], fits[i + 1][k], at_start) * (double(level - k) / level);
                raised[k + 1] += between(fits[i][k], fits[i + 1][k], at_end) * (double(k + 1) / level);
            }
            fits[i] = std::move(raised);
        }
    fits[0].front() = through.front();
    fits[0].back() = through.back();
    return {fits[0], degree};
}

Curve Curve::bspline(std::span<const Vec3d> controls, int degree, bool closed) {
    const int count = int(controls.size()), spans = closed ? count : count - degree;
    const auto knot = [&](int i) { return double(closed ? i - degree : std::clamp(i - degree, 0, spans)); };
    // De Boor's algorithm with a span's end for k of its steps, and its start for the rest, gives its Bézier point k.
    const auto blossom = [&](int span, int k) {
        SpanPoints p;
        for (int i = 0; i <= degree; ++i) p[i] = controls[(span + i) % count];
        for (int step = 1; step <= degree; ++step)
            for (int i = degree; i >= step; --i) {
                const double low = knot(span + i), high = knot(span + i + degree + 1 - step);
                p[i] = between(p[i - 1], p[i], (span + (step <= k) - low) / (high - low));
            }
        return p[degree];
    };
    Curve curve{{}, degree};
    for (int span = 0; span < spans; ++span)
        for (int k = 0; k < degree; ++k) curve.points.push_back(blossom(span, k));
    const Vec3d last = closed ? curve.points.front() : controls.back();
    curve.points.push_back(last);
    return curve;
}

std::vector<Vec3d> catmull_rom_tangents(std::span<const Vec3d> through, bool closed) {
    const size_t count = through.size();
    std::vector<Vec3d> tangents(count);
    for (size_t i = 0; i < count; ++i) tangents[i] = (through[(i + 1) % count] - through[(i + count - 1) % count]) / 2.;
    if (closed) return tangents;
    tangents.front() = through[1] - through[0];
    tangents.back() = through[count - 1] - through[count - 2];
    return tangents;
}

}  // namespace kaustik
