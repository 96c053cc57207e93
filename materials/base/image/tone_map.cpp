#include "materials/base/image/tone_map.h"

#include <array>

#include "materials/base/colour/colour_math.h"

namespace kaustik {
namespace {

using ColourMatrix = std::array<Vec3, 3>;  // rows

Rgb mix_channels(const ColourMatrix& rows, const Rgb& colour) {
    return {dot(rows[0], colour), dot(rows[1], colour), dot(rows[2], colour)};
}

template <class Curve>
Rgb each_channel(const Rgb& colour, Curve curve) {
    return {curve(colour.x), curve(colour.y), curve(colour.z)};
}

Rgb limited(const Rgb& colour, float high) {
    return each_channel(colour, [=](float value) { return value > 0 ? std::min(value, high) : 0; });
}

/// Reinhard et al. 2002, equation 3.
Rgb reinhard(const Rgb& colour) {
    return colour / (1 + luminance(colour));
}

/// Stephen Hill's fit to the ACES 1 reference rendering and sRGB output transforms.
Rgb aces(const Rgb& colour) {
    static const ColourMatrix in{
        {{0.59719f, 0.35458f, 0.04823f}, {0.07600f, 0.90834f, 0.01566f}, {0.02840f, 0.13383f, 0.83777f}}};
    static const ColourMatrix out{
        {{1.60475f, -0.53108f, -0.07367f}, {-0.10208f, 1.10813f, -0.00605f}, {-0.00327f, -0.07276f, 1.07602f}}};
    const auto curve = [](float x) {
        return (x * (x + 0.0245786f) - 0.000090537f) / (x * (0.983729f * x + 0.4329510f) + 0.238081f);
    };
    return mix_channels(out, each_channel(mix_channels(in, colour), curve));
}

/// Jim Hejl and Richard Burgess-Dawson's fit to a film curve, which gives encoded values.
Rgb filmic(const Rgb& colour) {
    return each_channel(colour, [](float value) {
        const float x = std::clamp(value - 0.004f, 0.f, 1e6f);
        return srgb_to_linear(x * (6.2f * x + 0.5f) / (x * (6.2f * x + 1.7f) + 0.06f));
    });
}

/// Troy Sobotka's AgX, with Benjamin Wrensch's polynomial for its sigmoid.
Rgb agx(const Rgb& colour) {
    static const ColourMatrix inset{{{0.8424791f, 0.0784336f, 0.0792237f},
                                     {0.0423282f, 0.8784686f, 0.0791661f},
                                     {0.0423757f, 0.0784336f, 0.8791430f}}};
    static const ColourMatrix outset{{{1.1968790f, -0.0980209f, -0.0990297f},
                                      {-0.0528969f, 1.1519031f, -0.0989612f},
                                      {-0.0529716f, -0.0980435f, 1.1510737f}}};
    const auto sigmoid = [](float value) {
        constexpr float stops_below_grey = 10, stops_above_grey = 6.5f;
        const float stops = std::clamp(std::log2(value / 0.18f), -stops_below_grey, stops_above_grey);
        const float x = (stops + stops_below_grey) / (stops_below_grey + stops_above_grey);
        return (((((15.5f * x - 40.14f) * x + 31.96f) * x - 6.868f) * x + 0.4298f) * x + 0.1191f) * x - 0.00232f;
    };
    // The sigmoid gives the signal for a display of gamma 2.2.
    const Rgb signal = limited(mix_channels(outset, each_channel(mix_channels(inset, colour), sigmoid)), 1);
    return each_channel(signal, [](float value) { return std::pow(value, 2.2f); });
}

}  // namespace

Rgb tone_map(const Rgb& radiance, ToneMap curve) {
    const Rgb colour = limited(radiance, 1e12f);  // white on every curve, and safe to square
    switch (curve) {
        case ToneMap::reinhard:
            return limited(reinhard(colour), 1);
        case ToneMap::aces:
            return limited(aces(colour), 1);
        case ToneMap::filmic:
            return filmic(colour);
        case ToneMap::agx:
            return agx(colour);
        case ToneMap::clamp:
            break;
    }
    return limited(colour, 1);
}

}  // namespace kaustik
