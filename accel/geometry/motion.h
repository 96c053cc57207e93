#pragma once

#include <functional>
#include <vector>

#include "accel/geometry/surface.h"
#include "accel/math/affine.h"

namespace kaustik {

/// A transform and its inverse.
struct Pose {
    Affine to_world, to_object;

    /// The matrix must be invertible.
    static Pose of(const Matrix& to_world);

    Ray localise(const Ray& ray) const {
        return {to_object.point(ray.origin), to_object.vector(ray.direction), ray.t_max, ray.time};
    }

    /// A world box that holds a local one, with room for the rounding of `localise`.
    Box3 place(const Box3& local) const;
    SurfacePoint place(const SurfacePoint& local) const;
};

/// A transform that changes between the times 0 and 1, tabulated so finely that it is linear between entries.
class Motion {
public:
    explicit Motion(const std::function<Matrix(double time)>& transform_at);

    Pose pose_at(float time) const;
    /// A world box that holds a local one at all times.
    Box3 sweep(const Box3& local) const;

private:
    std::vector<Affine> steps_;
};

}  // namespace kaustik
