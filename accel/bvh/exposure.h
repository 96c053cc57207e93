#pragma once

#include <array>

#include "accel/tree/bounds.h"

namespace kaustik::bvh {

/// How often rays meet a box, up to a constant. The surface area heuristic takes rays for endless lines. But they
/// start and end in the scene, and a segment of length l meets a convex body in proportion to its area + 4·volume / l
/// (Santaló). This matters in rooms: all rays are inside a box that holds two walls, and few meet that of one wall.
class Exposure {
public:
    /// The mean chord of the scene's box, 4·volume / area, sets the length of rays: half of it measures best.
    explicit Exposure(const Bounds& scene) {
        const Float4 inverse_size = 1 / (scene.max - scene.min);
        volume_weight_ = 2 * (inverse_size[0] + inverse_size[1] + inverse_size[2]);
    }

    float operator()(const Bounds& box) const {
        const Float4 size = box.max - box.min;
        return of_sides(size[0], size[1], size[2]);
    }

    Float4 operator()(const std::array<Bounds, 4>& boxes) const {
        const auto size = [&](int i) { return boxes[i].max - boxes[i].min; };
        const Float4 a = size(0), b = size(1), c = size(2), d = size(3);
        const Float4 xy_ab{a[0], b[0], a[1], b[1]}, xy_cd{c[0], d[0], c[1], d[1]};
        return of_sides(Float4{xy_ab[0], xy_ab[1], xy_cd[0], xy_cd[1]}, Float4{xy_ab[2], xy_ab[3], xy_cd[2], xy_cd[3]},
                        Float4{a[2], b[2], c[2], d[2]});
    }

private:
    template <class T>
    T of_sides(T x, T y, T z) const {
        return x * (y + z) + y * z * (1 + volume_weight_ * x);
    }

    float volume_weight_;
};

}  // namespace kaustik::bvh
