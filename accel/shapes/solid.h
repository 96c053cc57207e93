#pragma once

#include <vector>

#include "accel/shapes/shape.h"

namespace kaustik {

using Vec2d = Imath::V2d;

inline constexpr double full_turn = 2 * std::numbers::pi;
inline constexpr double endless = std::numeric_limits<double>::infinity();

/// The points origin + t·direction for every t.
struct Line {
    Vec3d origin, direction;

    static Line of(const Ray& ray) { return {Vec3d(ray.origin), Vec3d(ray.direction)}; }
    Vec3d at(double t) const { return origin + direction * t; }
    /// Where it comes closest to a point. Measuring from there avoids cancellation for small, distant shapes.
    double closest_to(const Vec3d& point) const { return (point - origin).dot(direction) / direction.length2(); }
};

/// Where a line passes through a part of a surface.
struct Crossing {
    double t;
    uint32_t part;
};

using Crossings = std::vector<Crossing>;

/// A shape with an inside, which CSG can combine.
class Solid : public Shape {
public:
    /// Appends the intervals of a line that are inside, in order: each is a way in and a way out.
    virtual void add_crossings(const Line& line, Crossings& crossings) const = 0;
    /// From the surface; negative inside.
    virtual double distance(const Vec3d& point) const = 0;

    /// The first crossing ahead. Those of parts beyond `part_count` are openings.
    ShapeHit intersect(const Ray& ray) const override;
};

/// An empty list that belongs to the thread and keeps its memory, so that rays do not allocate.
Crossings& scratch_crossings();

/// A miss if t is outside the ray.
inline ShapeHit hit_within(const Ray& ray, double t, uint32_t part = 0) {
    return t<ray.t_max&& float(t)> 0 && float(t) < ray.t_max ? ShapeHit{float(t), part} : ShapeHit{};
}

/// A point of a surface of some size that is intersected in double precision, so that only rounding the point counts.
inline SurfacePoint rounded_point(const Vec3d& position, const Vec3d& normal, double size) {
    SurfacePoint point;
    point.position = Vec3(position);
    point.normal = point.shading_normal = Vec3(normal);
    point.clearance = 3 * rounding_error * (dot(abs(point.normal), abs(point.position)) + float(size));
    return point;
}

/// Holds all within `reach` of a point, whatever the rounding.
inline Box3 box_about(const Vec3d& centre, const Vec3d& reach) {
    const Vec3 padded = Vec3(reach) + (abs(Vec3(centre)) + Vec3(max_component(Vec3(reach)))) * (4 * rounding_error);
    return {Vec3(centre) - padded, Vec3(centre) + padded};
}

}  // namespace kaustik
