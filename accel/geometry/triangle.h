#pragma once

#include <array>

#include "accel/geometry/surface.h"

namespace kaustik {

/// The flat surface of a triangle, where its second and third corners have the weights u and v.
template <class Real = float>
[[gnu::always_inline]] inline SurfacePointOf<Real> triangle_surface(const std::array<Vec3Of<Real>, 3>& corners,
                                                                    Same<Real> u, Same<Real> v) {
    // Double precision keeps the normal of a sliver, and of a triangle of any size.
    using Double = typename Kin<Real>::Double;
    using Vector = Vec3Of<Real>;
    const Vec3Of<Double> first(corners[0]), edge1 = Vec3Of<Double>(corners[1]) - first,
                                            edge2 = Vec3Of<Double>(corners[2]) - first;
    const Vec3Of<Double> perpendicular = edge1.cross(edge2);
    const Vector position(first + edge1 * Double(u) + edge2 * Double(v));
    Vector normal(perpendicular * (1 / sqrt(perpendicular.length2())));
    normal = select(abs(normal.x) < infinity, normal, Vector(0, 0, 1));  // the second, if it has no area
    // The position is rounded once here and once when lifted. Intersection tests work relative to the ray's origin,
    // so their error grows with the triangle's size and not with its place.
    const Real extent = max_component(abs(corners[1] - corners[0]) + abs(corners[2] - corners[0]));
    return {{position, normal, rounding_error * (3 * dot(abs(normal), abs(position)) + 12 * extent)}, normal};
}

/// From the blend of a triangle's three normals, which may be zero.
template <class Real>
Vec3Of<Real> smooth_normal(const Vec3Of<Real>& blended, const Vec3Of<Real>& flat) {
    return select(blended.length2() > 1e-8f, normalize(select(dot(blended, flat) < 0, -blended, blended)), flat);
}

template <class T, class Real>
T interpolate(const std::array<T, 3>& corners, const Real& u, const Real& v) {
    return corners[0] + ((corners[1] - corners[0]) * u + (corners[2] - corners[0]) * v);
}

}  // namespace kaustik
