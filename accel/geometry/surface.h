#pragma once

#include "accel/geometry/ray.h"

namespace kaustik {

/// A point that rays leave from or are aimed at. In free space its normal and clearance are zero.
struct Anchor {
    Vec3 position;
    Vec3 normal{0};  // geometric, of unit length, on the front side
    /// How far along the normal the point must move to be surely off its surface, whatever rounding did to the point
    /// and will do to the next intersection test.
    float clearance = 0;
    float time = 0;
    float distortion = 1;  // how much its instance's transform magnifies the rounding of a ray

    Vec3 lifted_toward(const Vec3& direction, float extra = 0) const {
        return position + normal * std::copysign(clearance + extra, dot(normal, direction));
    }

    Ray ray_toward(const Vec3& direction) const { return {lifted_toward(direction), direction, infinity, time}; }

    /// A ray that ends at t = 1, touching neither surface.
    Ray ray_to(const Anchor& target) const {
        const Vec3 span = target.position - position;
        const Vec3 from = lifted_toward(span);
        // The intersection test at the far end also errs in proportion to the ray's length.
        const float error = 16 * rounding_error * target.distortion * max_component(abs(span));
        const Vec3 to = target.lifted_toward(-span, error);
        return {from, to - from, 1 - 16 * rounding_error, time};
    }
};

struct SurfacePoint : Anchor {
    Vec3 shading_normal;  // of unit length, on the same side as `normal`
};

/// What textures need to know of a surface point. Computed only for materials that have some.
struct SurfaceCoordinates {
    Vec2 uv;            // v grows upwards in an image
    Vec3 dp_du, dp_dv;  // zero where the mapping is degenerate
    Vec3 vertex_colour{1};
};

}  // namespace kaustik
