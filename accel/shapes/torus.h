#pragma once

#include "accel/shapes/axis.h"

namespace kaustik {

/// u goes round the axis, and v round the tube, from its inner side by way of its underside.
class Torus final : public Solid {
public:
    /// The tube's radius is the smaller.
    Torus(const Axis& axis, double radius, double tube_radius) : axis_(axis), radius_(radius), tube_(tube_radius) {}

    Box3 bounds() const override { return axis_.circle_bounds({radius_, 0}, tube_); }
    bool is_closed() const override { return true; }
    SurfacePoint surface(const Vec3& near, uint32_t part) const override;
    SurfaceCoordinates coordinates(const Vec3& near, uint32_t part) const override;
    SurfacePoint sample(const Vec2& u, uint32_t part) const override;
    float area(const Vec3&, uint32_t) const override { return float(full_turn * full_turn * radius_ * tube_); }
    Mesh tessellate(int detail, const Box3& region) const override;
    void add_crossings(const Line& line, Crossings& crossings) const override;
    double distance(const Vec3d& point) const override { return from_core(point).length() - tube_; }

private:
    /// In the plane of the point and the axis.
    Vec2d from_core(const Vec3d& point) const { return axis_.profile(point) - Vec2d(radius_, 0); }
    Meridian meridian(const Vec2d& normal) const { return {Vec2d(radius_, 0) + normal * tube_, normal}; }
    Meridian meridian_at(double v) const;
    Meridian meridian_near(const Vec3& point) const;

    Axis axis_;
    double radius_, tube_;
};

}  // namespace kaustik
