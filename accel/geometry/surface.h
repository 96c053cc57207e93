#pragma once

#include "accel/geometry/ray.h"

namespace kaustik {

/// A point that rays leave from or are aimed at. In free space its normal and clearance are zero.
template <class Real>
struct AnchorOf {
    using Vector = Vec3Of<Real>;

    Vector position;
    Vector normal{0};  // geometric, of unit length, on the front side
    /// How far along the normal the point must move to be surely off its surface, whatever rounding did to the point
    /// and will do to the next intersection test.
    Real clearance = 0;
    Real time = 0;
    Real distortion = 1;  // how much its instance's transform magnifies the rounding of a ray

    Vector lifted_toward(const Vector& direction, Real extra = 0) const {
        return position + normal * copysign(clearance + extra, dot(normal, direction));
    }

    RayOf<Real> ray_toward(const Vector& direction) const {
        return {lifted_toward(direction), direction, infinity, time};
    }

    /// A ray that ends at t = 1, touching neither surface.
    RayOf<Real> ray_to(const AnchorOf& target) const {
        const Vector span = target.position - position;
        const Vector from = lifted_toward(span);
        // The intersection test at the far end also errs in proportion to the ray's length.
        const Real error = 16 * rounding_error * target.distortion * max_component(abs(span));
        const Vector to = target.lifted_toward(-span, error);
        return {from, to - from, 1 - 16 * rounding_error, time};
    }
};
using Anchor = AnchorOf<float>;

template <class Real>
struct SurfacePointOf : AnchorOf<Real> {
    Vec3Of<Real> shading_normal;  // of unit length, on the same side as `normal`
};
using SurfacePoint = SurfacePointOf<float>;

/// What textures need to know of a surface point. Computed only for materials that have some.
struct SurfaceCoordinates {
    Vec2 uv;            // v grows upwards in an image
    Vec3 dp_du, dp_dv;  // zero where the mapping is degenerate
    Vec3 vertex_colour{1};
};

}  // namespace kaustik
