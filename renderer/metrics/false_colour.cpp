#include "renderer/metrics/false_colour.h"

#include <span>

namespace kaustik {
namespace {

/// Interpolates evenly spaced sRGB colours over [low, 1].
Image colour_ramp(const Plane& values, float low, std::span<const uint32_t> stops) {
    Image image(values.width, values.height);
    for_each_pixel(image.pixel_count(), [&](size_t index) {
        if (std::isnan(values[index])) return image.set_rgb(index, {0, 1, 1});
        const float place = std::clamp((values[index] - low) / (1 - low), 0.f, below_one) * float(stops.size() - 1);
        const size_t below = std::min(size_t(place), stops.size() - 2);
        for (int channel = 0; channel < 3; ++channel) {
            const auto level = [&](size_t stop) { return float((stops[stop] >> (16 - 8 * channel)) & 255) / 255; };
            image.pixel(index)[channel] =
                srgb_to_linear(std::lerp(level(below), level(below + 1), place - float(below)));
        }
    });
    return image;
}

}  // namespace

Image heat_map(const Plane& values) {
    // After "magma" by Smith and van der Walt, whose lightness rises evenly.
    constexpr uint32_t stops[] = {0x000004, 0x1c1044, 0x4f127b, 0x812581, 0xb5367a,
                                  0xe55064, 0xfb8761, 0xfec287, 0xfcfdbf};
    return colour_ramp(values, 0, stops);
}

Image signed_map(const Plane& values) {
    // After Cynthia Brewer's "RdBu", which colour-blind readers can tell apart.
    constexpr uint32_t stops[] = {0x2166ac, 0x67a9cf, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xef8a62, 0xb2182b};
    return colour_ramp(values, -1, stops);
}

Image non_finite_map(const Image& image, const Image& reference) {
    return heat_map(make_plane(
        image, [&](size_t index) { return is_finite(image.rgb(index)) && is_finite(reference.rgb(index)) ? 0 : NAN; }));
}

}  // namespace kaustik
