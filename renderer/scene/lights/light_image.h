#pragma once

#include <functional>

#include "materials/base/image/image.h"
#include "renderer/sampling/distribution.h"
#include "renderer/sampling/image_distribution.h"

namespace kaustik {

/// A picture that gives light, a sky or a slide, interpolated bilinearly. Positions are in the unit square, from the
/// top left.
class LightImage {
public:
    /// With `wraps`, the right edge continues at the left. Negative values, which lossy compression leaves, and those
    /// that are not finite become 0.
    LightImage(Image image, bool wraps);

    template <class Real = float>
    RgbOf<Real> at(const Vec2Of<Real>& position) const {
        using Int = IntOf<Real>;
        const Real x = position.x * float(image_.width) + 0.5f, y = position.y * float(image_.height) + 0.5f;
        const Int column = to_int(x), row = to_int(y);
        const Real fx = x - to_real(column), fy = y - to_real(row);
        const Int left = select(column > 0, column - 1, before_first_),
                  right = select(column < image_.width, column, after_last_);
        const auto texel_at = [&](const Int& index) {
            const float* values = image_.values.data();
            return RgbOf<Real>(fetch(values, index * stride_), fetch(values + 1, index * stride_),
                               fetch(values + 2, index * stride_));
        };
        const auto along = [&](const Int& wanted) {
            const Int first = min(max(wanted, 0), image_.height - 1) * image_.width;
            return texel_at(first + left) * (1 - fx) + texel_at(first + right) * fx;
        };
        return along(row - 1) * (1 - fy) + along(row) * fy;
    }

    /// Starts to fetch what `at` will need.
    [[gnu::always_inline]] void prefetch(const Vec2& position) const {
        const float y = position.y * float(image_.height) + 0.5f;
        const int row = int(y);
        const size_t offset = size_t(position.x * float(image_.width - 1)) * stride_;
        __builtin_prefetch(row_at(row - 1) + offset);
        __builtin_prefetch(row_at(row) + offset);
    }

    int width() const { return image_.width; }
    int height() const { return image_.height; }
    const Rgb& row_mean(int row) const { return row_means_[row]; }

    /// Follows the mean of `tint * at()` over each texel, as changed row by row, from any thread, by `adjust`.
    ImageDistribution distribution(const Rgb& tint,
                                   const std::function<void(int row, std::span<float> weights)>& adjust = {}) const;

private:
    const float* row_at(int row) const {
        return image_.values.data() + size_t(std::clamp(row, 0, image_.height - 1)) * image_.width * stride_;
    }

    Rgb texel(const float* row, int column) const {
        const float* values = row + size_t(column) * stride_;
        return {values[0], values[1], values[2]};
    }

    Image image_;
    int stride_;
    int before_first_, after_last_;  // the columns that stand in for those beyond the edges
    std::vector<Rgb> row_means_;
};

}  // namespace kaustik
