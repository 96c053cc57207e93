#pragma once

#include <bit>

#include "accel/geometry/ray.h"
#include "accel/tree/bounds.h"

namespace kaustik {

/// The t at which a ray meets a plane, and any t that the triangle test finds on that plane, differ by less than half
/// this many roundings (after Ize 2013).
inline constexpr int loosening = 32;

/// Whether a box that a ray seems to enter at one distance surely starts beyond another. Neither is negative. A step
/// between floats is at least one rounding, so the allowance can be added to the bits, which is quickest.
inline bool starts_beyond(float enter, float limit) {
    return std::bit_cast<int32_t>(enter) > std::bit_cast<int32_t>(limit) + loosening;
}

/// What the tests against planes and triangles need of a ray.
struct RayFrame {
    Float4 origin;
    Float4 inverse;   // of the direction, and finite
    uint32_t octant;  // bit i is set if the ray runs against axis i
    /// The ray is finite and has a direction and a length. If not, the rest means nothing.
    bool is_traceable;

    /// The triangle test calls the axis that the ray runs most along z, and shears space until the ray is that axis.
    uint32_t x_axis, y_axis, z_axis;
    float origin_x, origin_y, origin_z;
    float shear_x, shear_y, direction_z;

    RayFrame() = default;
    [[gnu::always_inline]] explicit RayFrame(const Ray& ray) : origin(to_float4(ray.origin)) {
        const Float4 direction{ray.direction.x, ray.direction.y, ray.direction.z, ray.direction.x};
        const Float4 limit = splat4(std::numeric_limits<float>::max() / 2), size = abs4(direction);
        inverse = max4(min4(1 / direction, limit), -limit);
        octant = sign_bits(Int4(direction)) & 7;

        // A table in place of branches, which incoherent rays would mispredict. Bit i says that axis i beats the next.
        static constexpr uint8_t axes[8][4] = {{1, 2, 0}, {1, 2, 0}, {2, 0, 1}, {1, 2, 0},
                                               {0, 1, 2}, {0, 1, 2}, {2, 0, 1}, {1, 2, 0}};
        const uint8_t* chosen = axes[sign_bits(size > Float4{size[1], size[2], size[3], size[0]}) & 7];
        x_axis = chosen[0];
        y_axis = chosen[1];
        z_axis = chosen[2];
        origin_x = ray.origin.getValue()[x_axis];
        origin_y = ray.origin.getValue()[y_axis];
        origin_z = ray.origin.getValue()[z_axis];
        direction_z = ray.direction.getValue()[z_axis];
        shear_x = ray.direction.getValue()[x_axis] / direction_z;
        shear_y = ray.direction.getValue()[y_axis] / direction_z;
        is_traceable = sign_bits(abs4(origin) + size < limit) == 15 && direction_z != 0 && ray.t_max > 0;
    }
};

/// A range of t.
struct Stretch {
    float enter, leave;

    bool is_empty() const { return enter > leave; }
};

/// For trees that take planes one at a time.
struct BracketedRay {
    Float4 origin;
    /// A plane's distance times these brackets any t that the triangle test can find on that plane.
    Float4 inverse_low, inverse_high;
    Int4 backward;  // 1 where the ray runs against an axis, else 0

    explicit BracketedRay(const RayFrame& ray)
        : origin(ray.origin),
          inverse_low(ray.inverse * (1 - loosening * rounding_error / 2)),
          inverse_high(ray.inverse * (1 + loosening * rounding_error / 2)),
          backward((Int4(ray.inverse) >> 31) & 1) {}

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
