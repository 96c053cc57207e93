#include "accel/shapes/axis.h"

#include "accel/shapes/grid_mesh.h"

namespace kaustik {

Axis::Axis(const Vec3d& place, const Vec3d& direction) : origin(place), z(direction.normalized()) {
    const Vec3d right = std::abs(z.x) < 0.9 ? Vec3d(1, 0, 0) : Vec3d(0, 0, z.x > 0 ? -1 : 1);
    y = z.cross(right).normalized();
    x = y.cross(z);
}

Vec2d Axis::profile(const Vec3d& point) const {
    const Vec3d local = to_local(point);
    return {std::sqrt(local.x * local.x + local.y * local.y), local.z};
}

Vec3d Axis::outward(const Vec3d& point) const {
    const Vec3d local = to_local(point);
    return local.x == 0 && local.y == 0 ? x : (x * local.x + y * local.y).normalized();
}

Vec3d Axis::outward_at(double turn) const {
    const double angle = full_turn * (turn - std::floor(turn));  // the seam closes exactly
    return y * std::cos(angle) - x * std::sin(angle);
}

double Axis::turn_of(const Vec3d& outward) const {
    return 0.5 + std::atan2(outward.dot(x), -outward.dot(y)) / full_turn;
}

SurfacePoint Axis::point(const Meridian& meridian, const Vec3d& outward) const {
    return rounded_point(origin + swept(meridian.position, outward), swept(meridian.normal, outward),
                         std::abs(meridian.position.x) + std::abs(meridian.position.y));
}

SurfaceCoordinates Axis::coordinates(const Vec3d& outward, double radius, double v, const Vec2d& slope) const {
    return {Vec2(float(turn_of(outward)), float(v)), Vec3(z.cross(outward) * (full_turn * radius)),
            Vec3(swept(slope, outward))};
}

Box3 Axis::circle_bounds(const Vec2d& profile, double margin) const {
    Vec3d reach;
    for (int i = 0; i < 3; ++i) reach[i] = profile.x * std::hypot(x[i], y[i]) + margin;
    return box_about(origin + z * profile.y, reach);
}

void Axis::add_sheet(Mesh& mesh, int sides, int rows, uint32_t slot, const std::function<Meridian(int)>& outline,
                     const Vec2& v_range) const {
    std::vector<Vec3d> spokes(sides + 1);
    for (int column = 0; column <= sides; ++column) spokes[column] = outward_at(double(column) / sides);
    Meridian meridian{};
    add_grid(mesh, sides, rows, slot, [&](int column, int row) {
        if (column == 0) meridian = outline(row);
        const SurfacePoint made = point(meridian, spokes[column]);
        const float v = std::lerp(v_range.x, v_range.y, float(row) / float(rows));
        return GridVertex{made.position, made.normal, {float(column) / float(sides), v}};
    });
}

double radius_by_area(double from, double to, double share) {
    return std::sqrt(std::lerp(from * from, to * to, share));
}

int rows_along(double length, double radius, int sides) {
    return int(std::clamp(length * sides / (2 * full_turn * radius), 1., 12.));
}

}  // namespace kaustik
