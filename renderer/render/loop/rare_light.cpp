#include "renderer/render/loop/rare_light.h"

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

constexpr uint32_t pixels_per_region = 32, samples_per_pixel = 32;

/// What some pixels' brightest samples add to their variance, beyond the third brightest. An outline or ordinary noise
/// has more bright samples than two.
struct Spikes {
    double pixels = 0, brightness = 0, variance = 0;
    double light = 0;    // what those samples add to the brightness
    double bounded = 0;  // relative to each pixel's own mean, so that one firefly cannot count for much

    void add_pixel(std::span<const SampleResult> results) {
        std::vector<double> values;
        double sum = 0;
        for (const SampleResult& result : results)
            sum += values.emplace_back(is_finite(result.radiance) ? mean(result.radiance) : 0);
        std::sort(values.rbegin(), values.rend());
        const auto count = double(values.size());
        const double added = (values[0] - values[2]) * (values[0] - values[2]) / count;
        *this += {1, sum / count, added, (values[0] - values[2]) / count, added / scale(sum / count)};
    }

    void operator+=(const Spikes& other) {
        *this = {pixels + other.pixels, brightness + other.brightness, variance + other.variance, light + other.light,
                 bounded + other.bounded};
    }

    double relative_variance() const { return variance / pixels / scale(brightness / pixels); }
    static double scale(double value) { return value * value + noise_scale(Rgb(0)).x; }
};

}  // namespace

RareLight::RareLight(const Integrator& integrator, const PixelSampler& camera, const FilmSettings& film)
    : variances_(size_t{side} * side), width_(size_t(film.width)), height_(size_t(film.height)) {
    std::vector<Spikes> own(variances_.size());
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
            own[region].add_pixel(results);
        }
    });
    // Nine regions find light that one path in some thousands carries, and the whole frame finds rarer light still.
    Spikes everywhere;
    for (const Spikes& spikes : own) everywhere += spikes;
    const bool mostly_rare = everywhere.light > everywhere.brightness / 4;
    const double least = mostly_rare ? everywhere.relative_variance() : everywhere.bounded / everywhere.pixels;
    for (int region = 0; region < side * side; ++region) {
        const int column = region % side, row = region / side;
        Spikes near;
        for (int y = std::max(row - 1, 0); y <= std::min(row + 1, side - 1); ++y)
            for (int x = std::max(column - 1, 0); x <= std::min(column + 1, side - 1); ++x)
                near += own[size_t(y) * side + x];
        variances_[region] = float(std::max(near.relative_variance(), least));
    }
}

}  // namespace kaustik
