#pragma once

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
        return size[0] * (size[1] + size[2]) + size[1] * size[2] * (1 + volume_weight_ * size[0]);
    }

private:
    float volume_weight_;
};

}  // namespace kaustik::bvh
