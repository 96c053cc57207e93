#pragma once

#include <span>
#include <vector>

#include "renderer/sampling/running_sums.h"

namespace kaustik {

/// A `GridDistribution` for a large picture that stays in the cache. It follows the weights block by block, and texel
/// by texel only in the few blocks where that lowers the variance, such as those with a sun.
class ImageDistribution {
public:
    ImageDistribution() = default;
    ImageDistribution(std::span<const float> weights, int width, int height);

    template <class Real>
    struct PointOf {
        Vec2Of<Real> position;
        Real pdf;  // per unit area
    };
    using Point = PointOf<float>;

    template <class Real = float>
    PointOf<Real> sample(const Vec2Of<Real>& u) const {
        const Cell<Real> block = blocks_.find(0, u);
        const Vec2Of<Real> size(x_.size_of(block.column), y_.size_of(block.row));
        Vec2Of<Real> within = block.remainder * size;
        Real per_texel = 1 / (size.x * size.y);
        if (const IntOf<Real> detail = detail_of(block.column, block.row); any_lane(detail >= 0)) {
            const Cell<Real> texel = details_.find(max(detail, 0), block.remainder);
            within =
                select(detail >= 0, Vec2Of<Real>(to_real(texel.column), to_real(texel.row)) + texel.remainder, within);
            per_texel = select(detail >= 0, texel.probability, per_texel);
        }
        return {{(to_real(block.column * x_.step) + within.x) / float(x_.texels),
                 (to_real(block.row * y_.step) + within.y) / float(y_.texels)},
                block.probability * per_texel * texel_count()};
    }

    template <class Real = float>
    Real pdf(const Vec2Of<Real>& position) const {
        const auto [column, x] = x_.split(position.x);
        const auto [row, y] = y_.split(position.y);
        Real per_texel = 1 / (x_.size_of(column) * y_.size_of(row));
        if (const IntOf<Real> detail = detail_of(column, row); any_lane(detail >= 0))
            per_texel = select(detail >= 0, details_.probability(max(detail, 0), x, y), per_texel);
        return blocks_.probability(IntOf<Real>(0), column, row) * per_texel * texel_count();
    }

private:
    /// The picture's extent along one axis, cut into blocks of which the last may be short.
    struct Axis {
        int texels = 0, step = 1, blocks = 0;

        Axis() = default;
        Axis(int texel_count, int most_blocks);
        auto size_of(const auto& block) const { return to_real(min(texels - block * step, step)); }

        /// The block at a position, and the texel in it.
        template <class Real>
        std::pair<IntOf<Real>, IntOf<Real>> split(const Real& position) const {
            const IntOf<Real> texel = min(max(to_int(position * float(texels)), 0), texels - 1);
            const IntOf<Real> block = to_int((to_real(texel) + 0.5f) / float(step));
            return {block, texel - block * step};
        }
    };

    template <class Real>
    struct Cell {
        IntOf<Real> column, row;
        Vec2Of<Real> remainder;
        Real probability;
    };

    /// Grids of one shape, as running sums: first those of the rows, then those within each row. Each list starts
    /// with a 0, and is filled up with ones to a power of two of steps.
    struct Grids {
        int columns = 1, rows = 1;
        static constexpr int padding = 16;
        std::vector<float> sums = std::vector<float>(padding, 1);

        Grids() = default;
        Grids(int width, int height);
        /// Weights that are all zero count as equal. Returns the grid's index.
        int add(std::span<const float> weights, int width);

        int grid_size() const { return rows + 1 + rows * (columns + 1); }
        auto row_start(const auto& grid, const auto& row) const {
            return grid * grid_size() + (rows + 1) + row * (columns + 1);
        }

        template <class Real>
        Cell<Real> find(const IntOf<Real>& grid, const Vec2Of<Real>& u) const {
            const StepOf<Real> y = find_step(sums.data(), grid * grid_size(), rows, u.y);
            const StepOf<Real> x = find_step(sums.data(), row_start(grid, y.index), columns, u.x);
            return {x.index, y.index, {x.remainder, y.remainder}, x.width * y.width};
        }

        template <class Int>
        auto probability(const Int& grid, const Int& column, const Int& row) const {
            const auto width = [&](const Int& i) { return fetch(sums.data() + 1, i) - fetch(sums.data(), i); };
            return width(row_start(grid, row) + column) * width(grid * grid_size() + row);
        }
    };

    float texel_count() const { return float(x_.texels) * float(y_.texels); }
    auto detail_of(const auto& column, const auto& row) const {
        return fetch(detail_of_block_.data(), row * x_.blocks + column);
    }

    Axis x_, y_;
    Grids blocks_, details_;
    std::vector<int32_t> detail_of_block_;  // −1 for an even block
};

}  // namespace kaustik
