#pragma once

#include "accel/ray.h"
#include "accel/tree/bounds.h"

namespace kaustik {

/// Whether a ray is finite and has a direction and a length.
inline bool is_traceable(const Ray& ray) {
    const Vec3 o = abs(ray.origin), d = abs(ray.direction);
    const float length = d.x + d.y + d.z;
    return o.x + o.y + o.z + length < infinity && length > 0 && ray.t_max > 0;
}

/// A range of t.
struct Stretch {
    float enter, leave;

    bool is_empty() const { return enter > leave; }
};

/// What the tests against planes and triangles need of a traceable ray.
struct RayFrame {
    Float4 origin;
    /// The reciprocal of the direction, finite, and rounded well down and well up: a plane's distance times these
    /// brackets any t that the triangle test can find on that plane (after Ize 2013).
    Float4 inverse_low, inverse_high;
    Int4 backward;  // 1 where the ray runs against an axis, else 0

    /// The triangle test calls the axis that the ray runs most along z, and shears space until the ray is that axis.
    uint32_t x_axis, y_axis, z_axis;
    float shear_x, shear_y, direction_z;

    explicit RayFrame(const Ray& ray) : origin(to_float4(ray.origin)) {
        const Float4 direction{ray.direction.x, ray.direction.y, ray.direction.z, 1};
        const Float4 limit = splat4(std::numeric_limits<float>::max() / 2);
        const Float4 inverse = max4(min4(1 / direction, limit), -limit);
        inverse_low = inverse * (1 - 16 * rounding_error);
        inverse_high = inverse * (1 + 16 * rounding_error);
        backward = (Int4(direction) >> 31) & 1;

        // Arithmetic in place of branches, which incoherent rays would mispredict.
        const Vec3 size = abs(ray.direction);
        const uint32_t along_z = size.z > std::max(size.x, size.y), along_y = size.y > size.x;
        z_axis = 2 * along_z + (along_y & ~along_z);
        x_axis = (1 << z_axis) & 3;
        y_axis = (1 << x_axis) & 3;
        direction_z = direction[z_axis];
        shear_x = direction[x_axis] / direction_z;
        shear_y = direction[y_axis] / direction_z;
    }

    uint32_t octant() const { return backward[0] + 2 * backward[1] + 4 * backward[2]; }

    /// The part of the ray up to `limit` that is in a box.
    Stretch stretch_in(const Bounds& box, float limit) const {
        const Float4 enters = ((backward ? box.max : box.min) - origin) * inverse_low;
        const Float4 leaves = ((backward ? box.min : box.max) - origin) * inverse_high;
        return {std::max(std::max(0.f, enters[0]), std::max(enters[1], enters[2])),
                std::min(std::min(leaves[0], leaves[1]), std::min(leaves[2], limit))};
    }
};

/// A triangle's corner relative to the ray's origin, in the sheared space.
template <class T>
struct ShearedCorner {
    T x, y, z;
};

struct TriangleHit {
    float t;  // not positive, or NaN, on a miss
    float u, v;
};

/// The watertight test of Woop, Benthin and Wald (2013). A corner is sheared in single precision, and so in the same
/// way for all triangles that share it. The rest is in double precision, where the signs of the edge functions are
/// exact and t stays accurate on slivers.
inline TriangleHit intersect_sheared(const ShearedCorner<double>& a, const ShearedCorner<double>& b,
                                     const ShearedCorner<double>& c, double direction_z) {
    const double wa = b.x * c.y - b.y * c.x, wb = c.x * a.y - c.y * a.x, wc = a.x * b.y - a.y * b.x;
    if (std::min(wa, std::min(wb, wc)) * std::max(wa, std::max(wb, wc)) < 0) return {};
    const double scale = 1 / ((wa + wb + wc) * direction_z), to_weight = scale * direction_z;
    return {float((wa * a.z + wb * b.z + wc * c.z) * scale), float(wb * to_weight), float(wc * to_weight)};
}

}  // namespace kaustik
