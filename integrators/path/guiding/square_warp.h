#pragma once

#include <array>
#include <numeric>

#include "renderer/sampling/running_sums.h"

namespace kaustik::guiding {

/// Maps the unit square onto itself with a density that is constant in each cell of a grid. It inverts running sums,
/// so evenly spread numbers stay evenly spread.
class SquareWarp {
public:
    static constexpr int side = 16, cell_count = side * side;
    using Cells = std::array<float, cell_count>;

    SquareWarp() = default;

    /// The weights are positive.
    explicit SquareWarp(const Cells& weights) {
        float totals[side];
        for (int row = 0; row < side; ++row) totals[row] = fill(&weights[row * side], sums_[row + 1]);
        fill(totals, sums_[0]);
    }

    template <class Real>
    struct PointOf {
        Vec2Of<Real> position;
        Real pdf;
    };

    /// By the warp with this index in an array.
    template <class Real>
    static PointOf<Real> apply(const SquareWarp* warps, const IntOf<Real>& index, const Vec2Of<Real>& u) {
        const auto step_in = [&](const IntOf<Real>& list, const Real& x) {
            return find_step(reinterpret_cast<const int16_t*>(warps),
                             index * int(sizeof(SquareWarp) / sizeof(int16_t)) + list * (side + 1), side, x, whole);
        };
        const StepOf<Real> y = step_in(0, u.y), x = step_in(y.index + 1, u.x);
        const auto position = [](const StepOf<Real>& step) {
            return (to_real(step.index) + min(step.remainder, 0.99999f)) * (1.f / side);
        };
        return {{position(x), position(y)}, x.width * y.width * cell_count};
    }

    template <class Real>
    static IntOf<Real> cell_at(const Vec2Of<Real>& position) {
        return to_int(position.y * side) * side + to_int(position.x * side);
    }

    /// For one that has been read from a file.
    bool covers_the_square() const {
        return std::ranges::all_of(sums_, [](const auto& list) {
            return list[0] == 0 && list[side] == whole &&
                   std::ranges::adjacent_find(list, std::greater_equal()) == std::end(list);
        });
    }

private:
    /// Sums have 15 bits, since the warps of all regions compete for the cache.
    static constexpr int whole = 32767;

    /// Returns the total.
    static float fill(const float* weights, int16_t* out) {
        float sums[side];
        std::partial_sum(weights, weights + side, sums);
        const float total = sums[side - 1];
        out[0] = 0;
        for (int i = 0; i < side; ++i) out[i + 1] = int16_t(int(sums[i] / total * (whole - side)) + i + 1);
        return total;
    }

    int16_t sums_[side + 1][side + 1];  // of the rows, and then within each row
};

}  // namespace kaustik::guiding
