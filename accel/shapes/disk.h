#pragma once

#include "accel/shapes/axis.h"

namespace kaustik {

/// A disk, or a ring if it has an inner radius. The unit square of uv just holds it.
class Disk final : public Shape {
public:
    /// It lies at `height` on the axis, and faces along it if `facing` is 1, or against it if -1.
    Disk(const Axis& axis, double radius, double inner_radius = 0, double height = 0, double facing = 1)
        : axis_(axis), radius_(radius), inner_radius_(inner_radius), height_(height), facing_(facing) {}

    Box3 bounds() const override { return axis_.circle_bounds({radius_, height_}); }
    ShapeHit intersect(const Ray& ray) const override;
    SurfacePoint surface(const Vec3& near, uint32_t part) const override;
    SurfaceCoordinates coordinates(const Vec3& near, uint32_t part) const override;
    SurfacePoint sample(const Vec2& u, uint32_t part) const override;
    float area(const Vec3& normal, uint32_t part) const override;
    Mesh tessellate(int detail, const Box3& region) const override;

    void add_to(Mesh& mesh, int detail, uint32_t part) const;

private:
    Meridian meridian(double radius) const { return {{radius, height_}, {0, facing_}}; }

    Axis axis_;
    double radius_, inner_radius_, height_, facing_;
};

}  // namespace kaustik
