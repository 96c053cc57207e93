#include "tools/metrics/bias.h"

#include "tools/metrics/errors.h"

namespace kaustik {
namespace {

Plane luminances(const Image& image) {
    return make_plane(image, [&](size_t index) { return luminance(image.rgb(index)); });
}

}  // namespace

ErrorSplit split_error(const Estimate& runs, const Estimate& reference) {
    double noise = 0, reference_noise = 0, bias = 0, squares = 0, variance_squares = 0;
    for (size_t index = 0; index < runs.mean.pixel_count(); ++index) {
        double term = 0, variance = 0;  // of a whole pixel, since its channels are far from independent
        for (int channel = 0; channel < 3; ++channel) {
            const auto at = [&](const Image& image) { return double(image.pixel(index)[channel]); };
            const double scale = relative_scale(at(reference.mean)), error = at(runs.mean) - at(reference.mean);
            const double own = at(runs.variances[0]),
                         other = reference.variances.empty() ? 0 : at(reference.variances[0]);
            noise += own * runs.replicates / scale;
            reference_noise += other / scale;
            variance += (own + other) / scale;
            term += (error * error - own - other) / scale;
        }
        bias += term;
        squares += term * term;
        variance_squares += variance * variance;
    }
    const double count = 3.0 * double(runs.mean.pixel_count());
    // The terms' own spread holds for any noise, but a gross error in a few pixels inflates it. The spread that the
    // variances predict is free of bias, but holds only for normal noise, so it is given more room.
    const double spread = std::min(3 * std::sqrt(squares), 6 * std::sqrt(2 * variance_squares));
    constexpr double rounding = 1e-12;
    return {noise / count, bias / count, (spread + reference_noise) / count + rounding};
}

Plane brightness_error(const Image& image, const Image& reference) {
    const FilterTaps blur = gaussian_taps(1.5f, 4);
    const Plane light = convolve(luminances(image), blur, blur), expected = convolve(luminances(reference), blur, blur);
    const float dark = std::max(0.01f * float(expected.mean()), 1e-20f);
    return make_plane(image, [&](size_t i) { return (light[i] - expected[i]) / std::max(expected[i], dark); });
}

double mean_luminance(const Image& image) {
    return luminances(image).mean();
}

}  // namespace kaustik
