#include "renderer/samplers/distribution.h"

#include <bit>
#include <numeric>

namespace kaustik {

Distribution::Distribution(std::span<const float> weights)
    : running_(weights.size() + 1, 0), total_(std::accumulate(weights.begin(), weights.end(), 0.0)) {
    if (weights.empty()) return;
    double sum = 0;
    for (size_t i = 0; i < weights.size(); ++i) {
        sum += weights[i];
        running_[i + 1] = float(total_ > 0 ? sum / total_ : double(i + 1) / double(weights.size()));
    }
    guide_.resize(std::bit_ceil(weights.size()));
    uint32_t index = 0;
    for (size_t i = 0; i < guide_.size(); ++i) {
        while (running_[index + 1] <= float(i) / float(guide_.size())) ++index;
        guide_[i] = index;
    }
}

GridDistribution::GridDistribution(std::span<const float> weights, int width, int height)
    : width_(width), height_(height) {
    std::vector<float> totals(height);
    for (int row = 0; row < height; ++row)
        totals[row] = float(columns_in_row_.emplace_back(weights.subspan(size_t(row) * width, width)).total());
    rows_ = Distribution(totals);
}

GridDistribution::Point GridDistribution::sample(const Vec2& u) const {
    const Distribution::Choice row = rows_.sample(u.y), column = columns_in_row_[row.index].sample(u.x);
    const Vec2 size{float(width_), float(height_)};
    return {Vec2(float(column.index) + column.remainder, float(row.index) + row.remainder) / size,
            row.probability * column.probability * size.x * size.y};
}

float GridDistribution::pdf(const Vec2& position) const {
    const int column = std::clamp(int(position.x * float(width_)), 0, width_ - 1);
    const int row = std::clamp(int(position.y * float(height_)), 0, height_ - 1);
    return rows_.probability(row) * columns_in_row_[row].probability(column) * float(width_) * float(height_);
}

}  // namespace kaustik
