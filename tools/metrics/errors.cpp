#include "tools/metrics/errors.h"

#include <fmt/format.h>

#include "tools/metrics/cielab.h"

namespace kaustik {
namespace {

Rgb display_signal(const Rgb& colour) {
    const Rgb shown = displayable(colour);
    return {linear_to_srgb(shown.x), linear_to_srgb(shown.y), linear_to_srgb(shown.z)};
}

/// Wang et al. 2004, equation 13, with their window and constants.
double structural_similarity(const Plane& a, const Plane& b) {
    const FilterTaps window = gaussian_taps(1.5f, 5);
    const auto local_mean = [&](auto value_at) { return convolve(make_plane(a, value_at), window, window); };
    const Plane mean_a = convolve(a, window, window), mean_b = convolve(b, window, window);
    const Plane squares = local_mean([&](size_t i) { return square(a[i]) + square(b[i]); });
    const Plane products = local_mean([&](size_t i) { return 2 * a[i] * b[i]; });
    const auto similarity = [&](size_t i) {
        constexpr float c1 = 0.01f * 0.01f, c2 = 0.03f * 0.03f;
        const float product = 2 * mean_a[i] * mean_b[i], sum = square(mean_a[i]) + square(mean_b[i]);
        return (product + c1) * (products[i] - product + c2) / ((sum + c1) * (squares[i] - sum + c2));
    };
    return make_plane(a, similarity).mean();
}

}  // namespace

PixelErrors pixel_errors(const Image& image, const Image& reference) {
    PixelErrors sums;
    for (size_t index = 0; index < image.pixel_count(); ++index)
        for (int channel = 0; channel < 3; ++channel) {
            const double expected = reference.pixel(index)[channel];
            const double error = std::abs(image.pixel(index)[channel] - expected);
            sums.mae += error;
            sums.rmse += error * error;
            sums.relmse += error * error / relative_scale(expected);
            sums.max_error = std::max(sums.max_error, error);
        }
    const double count = 3.0 * double(image.pixel_count());
    return {sums.mae / count, std::sqrt(sums.rmse / count), sums.relmse / count, sums.max_error};
}

DisplayErrors display_errors(const Image& image, const Image& reference) {
    const Plane blank(image.width, image.height);
    Plane luma = blank, reference_luma = blank, squared = blank, distance = blank;
    for_each_pixel(image.pixel_count(), [&](size_t i) {
        const Rgb a = display_signal(image.rgb(i)), b = display_signal(reference.rgb(i));
        luma[i] = luminance(a);
        reference_luma[i] = luminance(b);
        squared[i] = (a - b).length2() / 3;
        distance[i] = (to_cielab(displayable(image.rgb(i))) - to_cielab(displayable(reference.rgb(i)))).length();
    });
    return {10 * std::log10(1 / squared.mean()), structural_similarity(luma, reference_luma), distance.mean()};
}

Plane relative_squared_errors(const Image& image, const Image& reference) {
    return make_plane(image, [&](size_t index) {
        const Rgb expected = reference.rgb(index), error = image.rgb(index) - expected;
        double sum = 0;
        for (int channel = 0; channel < 3; ++channel) sum += square(error[channel]) / relative_scale(expected[channel]);
        return float(sum / 3);
    });
}

std::string locate_non_finite(const Image& image) {
    size_t count = 0, first = 0;
    for (size_t index = 0; index < image.pixel_count(); ++index)
        if (!is_finite(image.rgb(index)) && count++ == 0) first = index;
    if (count == 0) return "";
    const std::string place = fmt::format("x {}, y {}", first % image.width, first / image.width);
    return count == 1 ? fmt::format("the pixel at {} is NaN or infinite", place)
                      : fmt::format("{} pixels are NaN or infinite, the first at {}", count, place);
}

}  // namespace kaustik
