#pragma once

#include <span>
#include <vector>

#include "accel/math/vector.h"

namespace kaustik {

/// Picks indices in proportion to weights by inverting their running sum, which keeps evenly spread numbers evenly
/// spread. A guide table (Chen and Asau 1974) makes that take constant time on average.
class Distribution {
public:
    Distribution() = default;
    /// If all weights are zero they count as equal.
    explicit Distribution(std::span<const float> weights);

    struct Choice {
        uint32_t index;
        float probability;
        float remainder;  // a fresh number in [0, 1)
    };

    Choice sample(float u) const {
        uint32_t index = guide_[size_t(u * float(guide_.size()))];
        while (running_[index + 1] <= u) ++index;
        const float width = probability(index);
        return {index, width, std::min((u - running_[index]) / width, below_one)};
    }

    float probability(size_t index) const { return running_[index + 1] - running_[index]; }
    double total() const { return total_; }
    bool empty() const { return guide_.empty(); }

private:
    std::vector<float> running_;
    std::vector<uint32_t> guide_;  // its size is a power of two, so that scaling u is exact
    double total_ = 0;
};

/// The same over the cells of a grid on the unit square.
class GridDistribution {
public:
    GridDistribution() = default;
    GridDistribution(std::span<const float> weights, int width, int height);

    struct Point {
        Vec2 position;
        float pdf;  // per unit area
    };

    Point sample(const Vec2& u) const;
    float pdf(const Vec2& position) const;

private:
    std::vector<Distribution> columns_in_row_;
    Distribution rows_;
    int width_ = 0, height_ = 0;
};

}  // namespace kaustik
