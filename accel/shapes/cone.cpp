#include "accel/shapes/cone.h"

namespace kaustik {
namespace {

constexpr uint32_t cone_side = 0, cone_base = 1, cone_top = 2;

/// The interval of t in which a line is inside x² + y² < (radius + slope·z)², on the half of that double cone where
/// the radius is positive; it may also give the other half. Empty if the second is not above the first.
Vec2d inside_quadric(const Line& line, double radius, double slope) {
    const Vec3d &p = line.origin, &d = line.direction;
    const double here = radius + slope * p.z, growth = slope * d.z;
    const double a = d.x * d.x + d.y * d.y - growth * growth, b = p.x * d.x + p.y * d.y - here * growth;
    const double c = p.x * p.x + p.y * p.y - here * here, discriminant = b * b - a * c;
    if (a == 0 && b == 0) return c < 0 ? Vec2d(-endless, endless) : Vec2d(0);
    if (a >= 0 && !(discriminant > 0)) return Vec2d(0);
    const double q = -(b + std::copysign(std::sqrt(std::max(discriminant, 0.)), b));
    const double one = q / a, other = q == 0 ? 0 : c / q, low = std::min(one, other), high = std::max(one, other);
    return a >= 0 ? Vec2d(low, high) : growth > 0 ? Vec2d(high, endless) : Vec2d(-endless, low);
}

}  // namespace

Cone::Cone(const Vec3d& base, const Vec3d& top, double radius, double top_radius, bool capped)
    : axis_(base, top - base),
      length_((top - base).length()),
      radius_(radius),
      top_radius_(top_radius),
      capped_(capped) {}

Box3 Cone::bounds() const {
    Box3 box = axis_.circle_bounds({radius_, 0});
    box.extendBy(axis_.circle_bounds({top_radius_, length_}));
    return box;
}

void Cone::add_crossings(const Line& line, Crossings& crossings) const {
    Line local = axis_.to_local(line);
    const double shift = local.closest_to({0, 0, length_ / 2});
    local.origin = local.at(shift);
    const Vec2d side = inside_quadric(local, radius_, (top_radius_ - radius_) / length_);

    Crossing in{-local.origin.z / local.direction.z, cone_base};
    Crossing out{(length_ - local.origin.z) / local.direction.z, top_radius_ > 0 ? cone_top : cone_side};
    if (out.t < in.t) std::swap(in, out);
    if (side.x >= in.t) in = {side.x, cone_side};
    if (side.y <= out.t) out = {side.y, cone_side};
    if (!(in.t < out.t)) return;
    crossings.push_back({in.t + shift, in.part});
    crossings.push_back({out.t + shift, out.part});
}

double Cone::distance(const Vec3d& point) const {
    const Vec2d p = axis_.profile(point);
    const Meridian side = meridian(share_at(p));
    const double nearest = std::min({(p - side.position).length2(), Vec2d(std::max(p.x - radius_, 0.), p.y).length2(),
                                     Vec2d(std::max(p.x - top_radius_, 0.), p.y - length_).length2()});
    const bool inside = p.y > 0 && p.y < length_ && (p - side.position).dot(side.normal) < 0;
    return inside ? -std::sqrt(nearest) : std::sqrt(nearest);
}

Disk Cone::cap(uint32_t part) const {
    return part == cone_base ? Disk(axis_, radius_, 0, 0, -1) : Disk(axis_, top_radius_, 0, length_, 1);
}

double Cone::share_at(const Vec2d& profile) const {
    return std::clamp((profile - Vec2d(radius_, 0)).dot(slant()) / slant().length2(), 0., 1.);
}

Meridian Cone::meridian(double v) const {
    return {{std::lerp(radius_, top_radius_, v), length_ * v}, Vec2d(length_, radius_ - top_radius_).normalized()};
}

SurfacePoint Cone::surface(const Vec3& near, uint32_t part) const {
    if (part != cone_side) return cap(part).surface(near, 0);
    return axis_.point(meridian(share_at(axis_.profile(Vec3d(near)))), axis_.outward(Vec3d(near)));
}

SurfaceCoordinates Cone::coordinates(const Vec3& near, uint32_t part) const {
    if (part != cone_side) return cap(part).coordinates(near, 0);
    const double v = share_at(axis_.profile(Vec3d(near)));
    return axis_.coordinates(axis_.outward(Vec3d(near)), std::lerp(radius_, top_radius_, v), v, slant());
}

SurfacePoint Cone::sample(const Vec2& u, uint32_t part) const {
    if (part != cone_side) return cap(part).sample(u, 0);
    // (radius − radius_) / (top_radius_ − radius_), in a form that a cylinder survives.
    const double v = u.y * (radius_ + top_radius_) / (radius_ + radius_by_area(radius_, top_radius_, u.y));
    return axis_.point(meridian(v), axis_.outward_at(u.x));
}

float Cone::area(const Vec3& normal, uint32_t part) const {
    if (part != cone_side) return cap(part).area(normal, 0);
    return float(std::numbers::pi * (radius_ + top_radius_) * slant().length());
}

Mesh Cone::tessellate(int detail, const Box3&) const {
    Mesh mesh;
    const int rows = rows_along(slant().length(), std::max(radius_, top_radius_), detail);
    axis_.add_sheet(mesh, detail, rows, cone_side, [&](int row) { return meridian(double(row) / rows); });
    for (uint32_t part = cone_base; part < part_count(); ++part) cap(part).add_to(mesh, detail, part);
    return mesh;
}

}  // namespace kaustik
