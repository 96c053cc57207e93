#pragma once

#include <array>
#include <numeric>

#include "accel/math/real.h"

namespace kaustik::guiding {

/// Maps the unit square onto itself with a density that is constant in each cell of a grid. It inverts running sums,
/// so evenly spread numbers stay evenly spread, and reads two cache lines.
class alignas(32) SquareWarp {
public:
    static constexpr int side = 16, cell_count = side * side;
    using Cells = std::array<float, cell_count>;

    SquareWarp() = default;

    /// The weights are positive.
    explicit SquareWarp(const Cells& weights) {
        float totals[side];
        for (int row = 0; row < side; ++row) totals[row] = columns_[row].fill(&weights[row * side]);
        rows_.fill(totals);
    }

    struct Point {
        Vec2 position;
        float pdf;
    };

    Point operator()(const Vec2& u) const {
        const Stretch y = rows_.invert(u.y), x = columns_[y.index].invert(u.x);
        return {{x.position, y.position}, x.width * y.width * cell_count};
    }

    template <class Real>
    static IntOf<Real> cell_at(const Vec2Of<Real>& position) {
        return to_int(position.y * side) * side + to_int(position.x * side);
    }

private:
    struct Stretch {
        int index;
        float position, width;
    };

    /// In 15 bits, since the warps of all regions compete for the cache.
    struct RunningSums {
        static constexpr int whole = 32767;
        int16_t ends[side];

        float fill(const float* weights) {
            float sums[side];
            std::partial_sum(weights, weights + side, sums);
            const float total = sums[side - 1];
            for (int i = 0; i < side; ++i) ends[i] = int16_t(int(sums[i] / total * (whole - side)) + i + 1);
            return total;
        }

        Stretch invert(float u) const {
            const float scaled = u * whole;
            const auto step = int16_t(std::min(int(scaled), whole - 1));
            int16_t index = 0;
#pragma GCC unroll 1  // or it is unrolled before it can be vectorised
            for (const int16_t end : ends) index += end <= step;
            const int start = ends[(index - 1) & (side - 1)] * (index > 0);
            const auto width = float(ends[index] - start);
            return {index, (float(index) + std::min((scaled - float(start)) / width, 0.99999f)) * (1.f / side),
                    width * (1.f / whole)};
        }
    };

    RunningSums rows_, columns_[side];
};

}  // namespace kaustik::guiding
