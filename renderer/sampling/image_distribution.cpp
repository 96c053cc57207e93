#include "renderer/sampling/image_distribution.h"

#include <bit>
#include <numeric>

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

/// A block gets detail if, sampled evenly, it would add this much of a mean block's share to the second moment.
constexpr double tolerated_excess = 0.5;

/// Into a list that has its 0 and its ones already. Returns the total.
double write_running_sums(std::span<const float> weights, float* ends) {
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    double sum = 0;
    for (size_t i = 0; i + 1 < weights.size(); ++i) {
        sum += weights[i];
        ends[i] = float(total > 0 ? sum / total : double(i + 1) / double(weights.size()));
    }
    return total;
}

}  // namespace

ImageDistribution::Grids::Grids(int width, int height)
    : columns(int(std::bit_ceil(unsigned(width)))), rows(int(std::bit_ceil(unsigned(height)))) {}

int ImageDistribution::Grids::add(std::span<const float> weights, int width) {
    const int grid = (int(sums.size()) - padding) / grid_size();
    sums.resize(sums.size() + grid_size(), 1);
    std::vector<float> totals(weights.size() / width);
    for (int row = 0; row < int(totals.size()); ++row) {
        sums[row_start(grid, row)] = 0;
        totals[row] =
            float(write_running_sums(weights.subspan(size_t(row) * width, width), &sums[row_start(grid, row) + 1]));
    }
    sums[grid * grid_size()] = 0;
    write_running_sums(totals, &sums[grid * grid_size() + 1]);
    return grid;
}

ImageDistribution::Axis::Axis(int texel_count, int most_blocks)
    : texels(texel_count), step((texels + most_blocks - 1) / most_blocks), blocks((texels + step - 1) / step) {}

ImageDistribution::ImageDistribution(std::span<const float> weights, int width, int height)
    : x_(width, 128),
      y_(height, 64),
      blocks_(x_.blocks, y_.blocks),
      details_(x_.step, y_.step),
      detail_of_block_(size_t(x_.blocks) * y_.blocks, -1) {
    const auto texels_of = [&](size_t block) {
        const int column = int(block % x_.blocks), row = int(block / x_.blocks);
        std::vector<float> texels;
        for (int y = row * y_.step; y < row * y_.step + int(y_.size_of(row)); ++y) {
            const auto line = weights.subspan(size_t(y) * width + size_t(column) * x_.step, size_t(x_.size_of(column)));
            texels.insert(texels.end(), line.begin(), line.end());
        }
        return texels;
    };
    std::vector<float> sums(detail_of_block_.size()), excesses(sums.size());
    parallel_for(sums.size(), [&](size_t block) {
        const std::vector<float> texels = texels_of(block);
        const double sum = std::accumulate(texels.begin(), texels.end(), 0.0);
        double squares = 0;
        for (const double texel : texels) squares += texel * texel;
        sums[block] = float(sum);
        excesses[block] = sum > 0 ? float(squares * double(texels.size()) / sum - sum) : 0;
    });
    blocks_.add(sums, x_.blocks);
    const double mean = std::accumulate(sums.begin(), sums.end(), 0.0) / double(sums.size());
    for (size_t block = 0; block < sums.size(); ++block)
        if (excesses[block] > tolerated_excess * mean)
            detail_of_block_[block] = details_.add(texels_of(block), int(x_.size_of(int(block % x_.blocks))));
}

}  // namespace kaustik
