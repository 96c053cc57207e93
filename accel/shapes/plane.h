#pragma once

#include "accel/shapes/axis.h"

namespace kaustik {

/// The plane across an axis at its origin, and for CSG the half of space behind it. uv is the distance from the origin.
/// It has no area to sample: `sample` covers the unit square of uv.
class InfinitePlane final : public Solid {
public:
    explicit InfinitePlane(const Axis& axis) : axis_(axis) {}

    Box3 bounds() const override { return {}; }
    ShapeHit intersect(const Ray& ray) const override;
    SurfacePoint surface(const Vec3& near, uint32_t part) const override;
    SurfaceCoordinates coordinates(const Vec3& near, uint32_t part) const override;
    SurfacePoint sample(const Vec2& u, uint32_t) const override { return point_at(u.x, u.y); }
    float area(const Vec3&, uint32_t) const override { return 1; }
    Mesh tessellate(int detail, const Box3& region) const override;
    void add_crossings(const Line& line, Crossings& crossings) const override;
    double distance(const Vec3d& point) const override { return (point - axis_.origin).dot(axis_.z); }

private:
    SurfacePoint point_at(double u, double v) const;

    Axis axis_;
};

}  // namespace kaustik
