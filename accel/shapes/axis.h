#pragma once

#include <functional>

#include "accel/shapes/solid.h"

namespace kaustik {

/// A point of the outline that sweeps out a surface of revolution. Both vectors are (outward, along the axis).
struct Meridian {
    Vec2d position, normal;
};

/// A place and a direction to turn about, which are the origin and z axis of an orthonormal frame. Its x axis is as
/// near to the world's as can be, so that textures stand upright.
struct Axis {
    Vec3d origin, x, y, z;

    /// The direction may have any length but zero.
    Axis(const Vec3d& place, const Vec3d& direction);

    Vec3d to_local(const Vec3d& point) const { return vector_to_local(point - origin); }
    Line to_local(const Line& line) const { return {to_local(line.origin), vector_to_local(line.direction)}; }
    Vec3d vector_to_local(const Vec3d& v) const { return {v.dot(x), v.dot(y), v.dot(z)}; }
    Vec3d to_world(const Vec3d& point) const { return origin + x * point.x + y * point.y + z * point.z; }

    /// A point's distance from the axis, and its height along it.
    Vec2d profile(const Vec3d& point) const;
    /// The unit vector from the axis toward a point.
    Vec3d outward(const Vec3d& point) const;
    /// The same after a share of a full turn, which is u of a texture; and the inverse.
    Vec3d outward_at(double turn) const;
    double turn_of(const Vec3d& outward) const;

    Vec3d swept(const Vec2d& vector, const Vec3d& outward) const { return outward * vector.x + z * vector.y; }
    SurfacePoint point(const Meridian& meridian, const Vec3d& outward) const;
    /// For a point at `radius` whose outline moves by `slope` for a unit of v.
    SurfaceCoordinates coordinates(const Vec3d& outward, double radius, double v, const Vec2d& slope) const;

    /// Holds a circle about the axis, and all within `margin` of it.
    Box3 circle_bounds(const Vec2d& profile, double margin = 0) const;

    /// Adds the sheet that an outline of `rows` steps sweeps out. It faces outwards where the outline rises.
    void add_sheet(Mesh& mesh, int sides, int rows, uint32_t slot, const std::function<Meridian(int row)>& outline,
                   const Vec2& v_range = {0, 1}) const;
};

/// A distance from the axis between two others, such that even shares give even areas.
double radius_by_area(double from, double to, double share);

/// How many rows keep the cells of a straight outline from becoming slivers.
int rows_along(double length, double radius, int sides);

}  // namespace kaustik
