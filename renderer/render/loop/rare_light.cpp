#include "renderer/render/loop/rare_light.h"

#include <numeric>

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

constexpr uint32_t pixels_per_region = 32, samples_per_pixel = 32;

/// What its brightest sample adds to a pixel's relative variance, beyond the third brightest. An outline or ordinary
/// noise has more bright samples than two.
float rare_variance(std::span<const SampleResult> results) {
    std::vector<float> values;
    float sum = 0;
    for (const SampleResult& result : results)
        sum += values.emplace_back(is_finite(result.radiance) ? mean(result.radiance) : 0);
    std::sort(values.rbegin(), values.rend());
    const auto count = float(values.size());
    const float variance = square(values[0] - values[2]) / count / noise_scale(Rgb(sum / count)).x;
    return std::isfinite(variance) ? variance : count;
}

}  // namespace

RareLight::RareLight(const Integrator& integrator, const PixelSampler& camera, const FilmSettings& film)
    : variances_(size_t{side} * side), width_(size_t(film.width)), height_(size_t(film.height)) {
    std::vector<float> own(variances_.size());
    parallel_for(own.size(), [&](size_t region) {
        const size_t column = region % side, row = region / side;
        Random random(region);
        std::vector<SampleRequest> requests(samples_per_pixel);
        std::vector<SampleResult> results;
        for (uint32_t trial = 0; trial < pixels_per_region; ++trial) {
            const int x = std::min(int((double(column) + random.uniform()) / side * film.width), film.width - 1);
            const int y = std::min(int((double(row) + random.uniform()) / side * film.height), film.height - 1);
            // Other samples for each trial, since a small frame has too few pixels.
            for (uint32_t i = 0; i < samples_per_pixel; ++i) requests[i] = {x, y, trial * samples_per_pixel + i};
            results.assign(samples_per_pixel, {});
            integrator.take_samples({{x, y, 1, 1}, requests, camera, nullptr, false}, results);
            own[region] += rare_variance(results) / pixels_per_region;
        }
    });
    // Nine regions find light that one path in some thousands carries, and the whole frame finds rarer light still.
    const float everywhere = std::accumulate(own.begin(), own.end(), 0.f) / float(own.size());
    for (int region = 0; region < side * side; ++region) {
        const int column = region % side, row = region / side;
        float sum = 0, count = 0;
        for (int y = std::max(row - 1, 0); y <= std::min(row + 1, side - 1); ++y)
            for (int x = std::max(column - 1, 0); x <= std::min(column + 1, side - 1); ++x) {
                sum += own[size_t(y) * side + x];
                ++count;
            }
        variances_[region] = std::max(sum / count, everywhere);
    }
}

}  // namespace kaustik
