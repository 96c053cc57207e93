#include "renderer/sampling/image_distribution.h"

#include <numeric>

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

/// A block gets detail if, sampled evenly, it would add this much of a mean block's share to the second moment.
constexpr double tolerated_excess = 0.5;

}  // namespace

ImageDistribution::Axis::Axis(int texel_count, int most_blocks)
    : texels(texel_count), step((texels + most_blocks - 1) / most_blocks), blocks((texels + step - 1) / step) {}

ImageDistribution::ImageDistribution(std::span<const float> weights, int width, int height)
    : x_(width, 128), y_(height, 64), detail_of_block_(size_t(x_.blocks) * y_.blocks) {
    const auto texels_of = [&](size_t block) {
        const int column = int(block % x_.blocks), row = int(block / x_.blocks);
        std::vector<float> texels;
        for (int y = row * y_.step; y < row * y_.step + y_.size_of(row); ++y) {
            const auto line = weights.subspan(size_t(y) * width + size_t(column) * x_.step, x_.size_of(column));
            texels.insert(texels.end(), line.begin(), line.end());
        }
        return texels;
    };
    std::vector<float> sums(detail_of_block_.size()), excesses(sums.size()), row_sums;
    parallel_for(sums.size(), [&](size_t block) {
        const std::vector<float> texels = texels_of(block);
        const double sum = std::accumulate(texels.begin(), texels.end(), 0.0);
        double squares = 0;
        for (const double texel : texels) squares += texel * texel;
        sums[block] = float(sum);
        excesses[block] = sum > 0 ? float(squares * double(texels.size()) / sum - sum) : 0;
    });
    for (int row = 0; row < y_.blocks; ++row) {
        columns_in_row_.emplace_back(std::span(sums).subspan(size_t(row) * x_.blocks, x_.blocks));
        row_sums.push_back(float(columns_in_row_.back().total()));
    }
    rows_ = Distribution(row_sums);
    for (size_t block = 0; block < sums.size(); ++block) {
        if (!(excesses[block] > tolerated_excess * rows_.total() / double(sums.size()))) continue;
        details_.emplace_back(texels_of(block), x_.size_of(int(block % x_.blocks)), y_.size_of(int(block / x_.blocks)));
        detail_of_block_[block] = uint16_t(details_.size());
    }
}

float ImageDistribution::pdf_of_block(float probability, int column, int row) const {
    return probability * (float(x_.texels) * float(y_.texels) / float(x_.size_of(column) * y_.size_of(row)));
}

GridDistribution::Point ImageDistribution::sample(const Vec2& u) const {
    const Distribution::Choice in_y = rows_.sample(u.y), in_x = columns_in_row_[in_y.index].sample(u.x);
    const int column = int(in_x.index), row = int(in_y.index);
    GridDistribution::Point within{{in_x.remainder, in_y.remainder}, 1};
    if (const uint16_t detail = detail_of_block_[row * x_.blocks + column])
        within = details_[detail - 1].sample(within.position);
    return {{(float(column * x_.step) + within.position.x * float(x_.size_of(column))) / float(x_.texels),
             (float(row * y_.step) + within.position.y * float(y_.size_of(row))) / float(y_.texels)},
            within.pdf * pdf_of_block(in_y.probability * in_x.probability, column, row)};
}

float ImageDistribution::pdf(const Vec2& position) const {
    const Vec2 texel(position.x * float(x_.texels), position.y * float(y_.texels));
    const int column = std::clamp(int(texel.x / float(x_.step)), 0, x_.blocks - 1);
    const int row = std::clamp(int(texel.y / float(y_.step)), 0, y_.blocks - 1);
    const float even = pdf_of_block(rows_.probability(row) * columns_in_row_[row].probability(column), column, row);
    const uint16_t detail = detail_of_block_[row * x_.blocks + column];
    if (!detail) return even;
    return even * details_[detail - 1].pdf({(texel.x - float(column * x_.step)) / float(x_.size_of(column)),
                                            (texel.y - float(row * y_.step)) / float(y_.size_of(row))});
}

}  // namespace kaustik
