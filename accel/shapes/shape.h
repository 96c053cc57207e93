#pragma once

#include "accel/surface.h"

namespace kaustik {

/// A surface that is intersected analytically, in its own space.
class Shape {
public:
    virtual ~Shape() = default;

    virtual Box3 bounds() const = 0;
    virtual float area() const = 0;

    /// The ray's first t on the surface, or infinity.
    virtual float intersect(const Ray& ray) const = 0;

    /// The surface at a point that is on it but for rounding.
    virtual SurfacePoint surface(const Vec3& near) const = 0;
    virtual SurfaceCoordinates coordinates(const Vec3& near) const = 0;

    /// Maps the unit square onto the surface with constant density.
    virtual SurfacePoint sample(const Vec2& u) const = 0;
};

}  // namespace kaustik
