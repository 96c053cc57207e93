#include "materials/base/colour/ramps.h"

#include <span>

namespace kaustik {
namespace {

/// Interpolates evenly spaced sRGB colours over [low, 1].
Rgb colour_ramp(float value, float low, std::span<const uint32_t> stops) {
    if (std::isnan(value)) return {0, 1, 1};
    const float place = std::clamp((value - low) / (1 - low), 0.f, below_one) * float(stops.size() - 1);
    const size_t below = std::min(size_t(place), stops.size() - 2);
    Rgb colour;
    for (int channel = 0; channel < 3; ++channel) {
        const auto level = [&](size_t stop) { return float((stops[stop] >> (16 - 8 * channel)) & 255) / 255; };
        colour[channel] = srgb_to_linear(std::lerp(level(below), level(below + 1), place - float(below)));
    }
    return colour;
}

}  // namespace

Rgb signed_colour(float value) {
    // After Cynthia Brewer's "RdBu", which colour-blind readers can tell apart.
    constexpr uint32_t stops[] = {0x2166ac, 0x67a9cf, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xef8a62, 0xb2182b};
    return colour_ramp(value, -1, stops);
}

Rgb heat_colour(float value) {
    // After "magma" by Smith and van der Walt, whose lightness rises evenly.
    constexpr uint32_t stops[] = {0x000004, 0x1c1044, 0x4f127b, 0x812581, 0xb5367a,
                                  0xe55064, 0xfb8761, 0xfec287, 0xfcfdbf};
    return colour_ramp(value, 0, stops);
}

}  // namespace kaustik
