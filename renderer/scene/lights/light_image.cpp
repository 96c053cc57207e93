#include "renderer/scene/lights/light_image.h"

#include <memory>

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

constexpr size_t rows_per_task = 32;

/// The mean over a texel of linear interpolation.
template <class T>
T over_texel(const T& before, const T& own, const T& after) {
    return own * 0.75f + (before + after) * 0.125f;
}

}  // namespace

LightImage::LightImage(Image image, bool wraps)
    : image_(std::move(image)),
      stride_(int(image_.channels.size())),
      before_first_(wraps ? image_.width - 1 : 0),
      after_last_(wraps ? 0 : image_.width - 1),
      row_means_(image_.height) {
    parallel_chunks(height(), rows_per_task, [&](size_t begin, size_t end) {
        for (size_t row = begin; row < end; ++row) {
            float* texels = image_.pixel(row * width());
            for (float& value : std::span(texels, size_t(width()) * stride_))
                value = value > 0 && value < infinity ? value : 0;
            Vec3d sum(0);
            for (int column = 0; column < width(); ++column) sum += Vec3d(texel(texels, column));
            row_means_[row] = Vec3(sum / double(width()));
        }
    });
}

ImageDistribution LightImage::distribution(const Rgb& tint,
                                           const std::function<void(int, std::span<float>)>& adjust) const {
    const auto weights = std::make_unique_for_overwrite<float[]>(image_.pixel_count());
    const Vec3 share = tint / 3.f;
    parallel_chunks(height(), rows_per_task, [&](size_t begin, size_t end) {
        std::vector<float> columns(width() + 2);
        for (int row = int(begin); row < int(end); ++row) {
            const float *above = row_at(row - 1), *own = row_at(row), *below = row_at(row + 1);
            for (int x = 0; x < width(); ++x)
                columns[x + 1] = dot(share, over_texel(texel(above, x), texel(own, x), texel(below, x)));
            columns.front() = columns[before_first_ + 1];
            columns.back() = columns[after_last_ + 1];
            const std::span<float> out(&weights[size_t(row) * width()], width());
            for (size_t x = 0; x < out.size(); ++x) out[x] = over_texel(columns[x], columns[x + 1], columns[x + 2]);
            if (adjust) adjust(row, out);
        }
    });
    return {{weights.get(), image_.pixel_count()}, width(), height()};
}

}  // namespace kaustik
