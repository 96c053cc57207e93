#pragma once

#include "accel/math/real.h"

namespace kaustik {

/// The points origin + t·direction for 0 < t < t_max. The direction may have any length but zero.
template <class Real>
struct RayOf {
    Vec3Of<Real> origin;
    Vec3Of<Real> direction;
    Real t_max = infinity;
    Real time = 0;  // places the instances that move

    Vec3Of<Real> at(Real t) const { return origin + direction * t; }
};
using Ray = RayOf<float>;

struct Hit {
    float t;
    float u, v;          // the weights of a triangle's second and third corners; unused for analytic shapes
    uint32_t primitive;  // the triangle of the instance's mesh, or the part of its shape
    uint32_t instance;
    /// An accelerator's own copy of the triangle, which unlike the mesh's is still in the cache; or null. It is three
    /// x, three y and three z coordinates, `stride` apart.
    uint32_t stride = 0;
    const float* corners = nullptr;

    /// What a ray that is traced among many gets if it meets nothing.
    static Hit none() { return {infinity, 0, 0, 0, 0}; }
    bool exists() const { return t < infinity; }
};

}  // namespace kaustik
