#include "integrators/whitted/supersampling.h"

#include <bit>

#include "accel/machine/parallel.h"

namespace kaustik {

Supersampler::Supersampler(const IntegratorContext& context, float contrast, uint32_t most_rays, Shade shade)
    : settings_(context.settings),
      pixels_(context.scene, settings_),
      contrast_(contrast),
      most_rays_(most_rays),
      shade_(std::move(shade)),
      margin_(int(std::ceil(settings_.film.filter.radius() - 0.5f))),
      grid_(settings_.film.window) {
    grid_.left -= margin_;
    grid_.top -= margin_;
    grid_.width += 2 * margin_ + 1;
    grid_.height += 2 * margin_ + 1;
}

bool Supersampler::trace_corners(const Control& control) {
    corners_.resize(grid_.pixel_count());
    parallel_for(size_t(grid_.height), [&](size_t row) {
        if (control.should_stop()) return;
        const int y = grid_.top + int(row);
        for (int x = grid_.left; x < grid_.left + grid_.width; ++x) {
            PixelSample sample = pixels_.start_at_corner(x, y);
            corners_[grid_.index(x, y)] = shade_(sample);
        }
    });
    if (control.should_stop()) corners_.clear();
    return !corners_.empty();
}

Rgb Supersampler::radiance(PixelSample& sample) const {
    if (corners_.empty()) return shade_(sample);
    const int x = int(sample.pixel % size_t(settings_.film.width)),
              y = int(sample.pixel / size_t(settings_.film.width));
    const auto corner = [&](int right, int down) { return corners_[grid_.index(x + right, y + down)]; };
    const Rgb blend = (corner(0, 0) + corner(1, 0) + corner(0, 1) + corner(1, 1)) / 4;
    Box3 range;
    for (int down = -margin_; down <= 1 + margin_; ++down)
        for (int right = -margin_; right <= 1 + margin_; ++right) range.extendBy(corner(right, down));
    // The offset is that of relMSE: differences in the dark count for less.
    const float excess = mean(range.size() / Vec3(blend + Rgb(0.1f))) / contrast_;
    if (excess < 1) return blend;

    // Across an edge, the error of evenly spread rays falls about as fast as their number grows.
    const uint32_t rays =
        excess < float(most_rays_) ? std::min(std::bit_ceil(uint32_t(2 * excess)), most_rays_) : most_rays_;
    Rgb sum(0);
    for (uint32_t i = 0; i < rays; ++i) {
        PixelSample own = pixels_.start(x, y, sample.index * std::bit_ceil(most_rays_) + i);
        // Taken about the blend, so that the filter's negative lobes add little noise.
        sum += (shade_(own) - blend) * own.filter_weight;
    }
    return blend + sum / float(rays);
}

}  // namespace kaustik
