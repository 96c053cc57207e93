#pragma once

#include "accel/shapes/solid.h"

namespace kaustik {

/// Its poles are on the y axis; u is the longitude, and v runs from the lower pole to the upper.
class Sphere final : public Solid {
public:
    Sphere(const Vec3& center, float radius) : center_(center), radius_(radius) {}

    const Vec3& center() const { return center_; }
    float radius() const { return radius_; }

    Box3 bounds() const override;
    bool is_closed() const override { return true; }
    ShapeHit intersect(const Ray& ray) const override;
    SurfacePoint surface(const Vec3& near, uint32_t part) const override;
    SurfaceCoordinates coordinates(const Vec3& near, uint32_t part) const override;
    SurfacePoint sample(const Vec2& u, uint32_t part) const override;
    float area(const Vec3&, uint32_t) const override { return 4 * pi * square(radius_); }
    Mesh tessellate(int detail, const Box3& region) const override;
    void add_crossings(const Line& line, Crossings& crossings) const override;
    double distance(const Vec3d& point) const override { return (point - Vec3d(center_)).length() - radius_; }

    /// The point with this outward unit normal.
    SurfacePoint facing(const Vec3d& normal) const;

private:
    /// The t of the middle of a line's chord, and the square of half its span; not positive if it misses.
    Vec2d chord(const Line& line) const;

    Vec3 center_;
    float radius_;
};

}  // namespace kaustik
