#include "accel/shapes/torus.h"

namespace kaustik {
namespace {

/// The root of a function that changes sign once between two places, by Newton's method kept within a shrinking
/// bracket. `function` gives the value and the slope; roots are of the order of 1.
template <class Function>
double bracketed_root(const Function& function, double low, double high, bool rising) {
    double x = (low + high) / 2;
    for (int step = 0; step < 64; ++step) {
        const Vec2d at = function(x);
        ((at.x < 0) == rising ? low : high) = x;
        const double newton = x - at.x / at.y;
        if (std::abs(newton - x) < 1e-11) return std::clamp(newton, low, high);
        x = newton > low && newton < high ? newton : (low + high) / 2;
    }
    return x;
}

/// At most four, in order.
struct Roots {
    std::array<double, 4> values{};
    int count = 0;
};

/// The roots within ±reach of a function that is monotonic between its `turns`.
template <class Function>
Roots roots_between(const Function& function, const Roots& turns, double reach) {
    Roots roots;
    double low = -reach;
    bool below = function(low).x < 0;
    for (int i = 0; i <= turns.count; ++i) {
        const double high = i < turns.count ? std::clamp(turns.values[i], low, reach) : reach;
        if (below != (function(high).x < 0)) {
            roots.values[roots.count++] = bracketed_root(function, low, high, below);
            below = !below;
        }
        low = high;
    }
    return roots;
}

/// Of x⁴ + a·x² + b·x + c. Bracketing each by the roots of the derivative (Yuksel 2022) loses none to cancellation, as
/// the closed form does.
Roots quartic_roots(double a, double b, double c, double reach) {
    const auto quartic = [&](double x) { return Vec2d(((x * x + a) * x + b) * x + c, (4 * x * x + 2 * a) * x + b); };
    const auto cubic = [&](double x) { return Vec2d((4 * x * x + 2 * a) * x + b, 12 * x * x + 2 * a); };
    const Roots bends = a < 0 ? Roots{{-std::sqrt(-a / 6), std::sqrt(-a / 6)}, 2} : Roots{};
    return roots_between(quartic, roots_between(cubic, bends, reach), reach);
}

}  // namespace

void Torus::add_crossings(const Line& line, Crossings& crossings) const {
    // In units of the radius, and from the closest approach to the centre, which leaves no cubic term.
    const Line local = axis_.to_local(line);
    const double shift = local.closest_to(Vec3d(0)), speed = local.direction.length(), tube = tube_ / radius_;
    const Vec3d p = local.at(shift) / radius_, d = local.direction / speed;
    const double reach2 = 1.001 * (1 + tube) * (1 + tube) - p.length2();
    if (!(reach2 > 0) || std::abs(p.z) - std::abs(d.z) * std::sqrt(reach2) > tube) return;

    const double k = p.length2() + 1 - tube * tube;
    const Roots roots = quartic_roots(2 * k - 4 * (d.x * d.x + d.y * d.y), -8 * (p.x * d.x + p.y * d.y),
                                      k * k - 4 * (p.x * p.x + p.y * p.y), std::sqrt(reach2));
    for (int i = 0; i < roots.count / 2 * 2; ++i) crossings.push_back({shift + roots.values[i] * radius_ / speed, 0});
}

Meridian Torus::meridian_at(double v) const {
    const double angle = full_turn * (v - std::floor(v));
    return meridian({-std::cos(angle), -std::sin(angle)});
}

Meridian Torus::meridian_near(const Vec3& point) const {
    const Vec2d offset = from_core(Vec3d(point));
    return meridian(offset == Vec2d(0) ? Vec2d(1, 0) : offset.normalized());
}

SurfacePoint Torus::surface(const Vec3& near, uint32_t) const {
    return axis_.point(meridian_near(near), axis_.outward(Vec3d(near)));
}

SurfaceCoordinates Torus::coordinates(const Vec3& near, uint32_t) const {
    const auto [position, normal] = meridian_near(near);
    return axis_.coordinates(axis_.outward(Vec3d(near)), position.x, 0.5 + std::atan2(normal.y, normal.x) / full_turn,
                             Vec2d(-normal.y, normal.x) * (full_turn * tube_));
}

SurfacePoint Torus::sample(const Vec2& u, uint32_t) const {
    // The outer side has more of the area.
    const auto area_up_to = [&, tube = tube_ / radius_](double v) {
        return Vec2d(v - tube * std::sin(full_turn * v) / full_turn - u.y, 1 - tube * std::cos(full_turn * v));
    };
    return axis_.point(meridian_at(bracketed_root(area_up_to, 0, 1, true)), axis_.outward_at(u.x));
}

Mesh Torus::tessellate(int detail, const Box3&) const {
    Mesh mesh;
    const int rows = std::max(int(detail * std::sqrt(tube_ / (radius_ + tube_))), 8);
    axis_.add_sheet(mesh, detail, rows, 0, [&](int row) { return meridian_at(double(row) / rows); });
    return mesh;
}

}  // namespace kaustik
