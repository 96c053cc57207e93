#include "integrators/whitted/supersampling.h"

#include <bit>

#include "accel/machine/parallel.h"

namespace kaustik {

Supersampler::Supersampler(const wavefront::Plan& plan, float contrast, uint32_t most_rays)
    : plan_(plan),
      contrast_(contrast),
      most_rays_(most_rays),
      margin_(int(std::ceil(plan.settings.film.filter.radius() - 0.5f))),
      grid_(plan.settings.film.window) {
    grid_.left -= margin_;
    grid_.top -= margin_;
    grid_.width += 2 * margin_ + 1;
    grid_.height += 2 * margin_ + 1;
}

bool Supersampler::trace_corners(const Control& control) {
    corners_.resize(grid_.pixel_count());
    wavefront::Plan through_corners = plan_;
    through_corners.at_corners = true;
    // In bands that are read column by column, so that a packet of rays is a square.
    constexpr size_t band = 4;
    parallel_chunks(size_t(grid_.height), band, [&](size_t first_row, size_t end_row) {
        if (control.should_stop()) return;
        std::vector<SampleRequest> requests;
        for (int x = grid_.left; x < grid_.left + grid_.width; ++x)
            for (size_t row = first_row; row < end_row; ++row) requests.push_back({x, grid_.top + int(row), 0});
        const std::vector<wavefront::Outcome> outcomes = wavefront::trace(through_corners, requests);
        for (size_t i = 0; i < requests.size(); ++i)
            corners_[grid_.index(requests[i].x, requests[i].y)] = outcomes[i].radiance;
    });
    if (control.should_stop()) corners_.clear();
    return !corners_.empty();
}

Supersampler::Verdict Supersampler::judge(int x, int y) const {
    const auto corner = [&](int right, int down) { return corners_[grid_.index(x + right, y + down)]; };
    const Rgb blend = (corner(0, 0) + corner(1, 0) + corner(0, 1) + corner(1, 1)) / 4;
    Box3 range;
    for (int down = -margin_; down <= 1 + margin_; ++down)
        for (int right = -margin_; right <= 1 + margin_; ++right) range.extendBy(corner(right, down));
    // The offset is that of relMSE: differences in the dark count for less.
    const float excess = mean(range.size() / Vec3(blend + Rgb(0.1f))) / contrast_;
    if (excess < 1) return {blend, 0};
    // Across an edge, the error of evenly spread rays falls about as fast as their number grows.
    return {blend, excess < float(most_rays_) ? std::min(std::bit_ceil(uint32_t(2 * excess)), most_rays_) : most_rays_};
}

std::vector<wavefront::Outcome> Supersampler::trace(std::span<const SampleRequest> requests) const {
    if (corners_.empty()) return wavefront::trace(plan_, requests);
    std::vector<wavefront::Outcome> outcomes(requests.size());
    std::vector<uint32_t> counts(requests.size());
    std::vector<SampleRequest> rays;
    for (size_t first = 0, end = 0; first < requests.size(); rays.clear()) {
        for (; end < requests.size() && rays.size() < wavefront::best_batch_size; ++end) {
            const auto [x, y, index] = requests[end];
            const Verdict verdict = judge(x, y);
            outcomes[end].radiance = verdict.blend;
            counts[end] = verdict.rays;
            for (uint32_t i = 0; i < verdict.rays; ++i) rays.push_back({x, y, index * std::bit_ceil(most_rays_) + i});
        }
        const std::vector<wavefront::Outcome> found = wavefront::trace(plan_, rays);
        for (auto ray = found.begin(); first < end; ++first) {
            Rgb& radiance = outcomes[first].radiance;
            Rgb sum(0);
            // Taken about the blend, so that the filter's negative lobes add little noise.
            for (uint32_t i = 0; i < counts[first]; ++i, ++ray) sum += (ray->radiance - radiance) * ray->filter_weight;
            if (counts[first] > 0) radiance += sum / float(counts[first]);
        }
    }
    return outcomes;
}

}  // namespace kaustik
