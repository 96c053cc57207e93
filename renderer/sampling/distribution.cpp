#include "renderer/sampling/distribution.h"

#include <bit>
#include <numeric>

#include "accel/machine/parallel.h"

namespace kaustik {

Distribution::Distribution(std::span<const float> weights)
    : running_(weights.size() + 1, 0), total_(std::accumulate(weights.begin(), weights.end(), 0.0)) {
    if (weights.empty()) return;
    // A short walk along one cache line costs less than a table too large for the cache.
    guide_.resize(std::bit_ceil(weights.size()) / (weights.size() > 256 ? 8 : 1));
    const double scale = 1 / total_, cells = double(guide_.size());
    double sum = 0;
    for (size_t i = 0; i < weights.size(); ++i) {
        sum += weights[i];
        running_[i + 1] = float(total_ > 0 ? sum * scale : double(i + 1) / double(weights.size()));
        // Every guide entry from this one on starts after i. Marking it here and filling in later needs no search.
        const double end = running_[i + 1] * cells;
        const size_t cell = size_t(int64_t(end)) + (double(int64_t(end)) < end);
        if (cell < guide_.size()) guide_[cell] = uint32_t(i + 1);
    }
    uint32_t index = 0;
    for (uint32_t& entry : guide_) entry = index = std::max(index, entry);
}

GridDistribution::GridDistribution(std::span<const float> weights, int width, int height)
    : columns_in_row_(height), width_(width), height_(height) {
    std::vector<float> totals(height);
    parallel_chunks(height, 1 + 32768 / width, [&](size_t begin, size_t end) {
        for (size_t row = begin; row < end; ++row) {
            columns_in_row_[row] = Distribution(weights.subspan(row * width, width));
            totals[row] = float(columns_in_row_[row].total());
        }
    });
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
