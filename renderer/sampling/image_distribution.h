#pragma once

#include "renderer/sampling/distribution.h"

namespace kaustik {

/// A `GridDistribution` for a large picture that stays in the cache. It follows the weights block by block, and texel
/// by texel only in the few blocks where that lowers the variance, such as those with a sun.
class ImageDistribution {
public:
    ImageDistribution() = default;
    ImageDistribution(std::span<const float> weights, int width, int height);

    GridDistribution::Point sample(const Vec2& u) const;
    float pdf(const Vec2& position) const;

private:
    /// The picture's extent along one axis, cut into blocks of which the last may be short.
    struct Axis {
        int texels = 0, step = 1, blocks = 0;

        Axis() = default;
        Axis(int texel_count, int most_blocks);
        int size_of(int block) const { return std::min(step, texels - block * step); }
    };

    float pdf_of_block(float probability, int column, int row) const;

    Axis x_, y_;
    Distribution rows_;
    std::vector<Distribution> columns_in_row_;
    std::vector<uint16_t> detail_of_block_;  // 0 for an even block, or 1 + an index into details_
    std::vector<GridDistribution> details_;
};

}  // namespace kaustik
