#include "materials/base/colour/spectrum.h"

#include <array>

#include "materials/base/colour/colour_math.h"

namespace kaustik {
namespace {

constexpr int shortest_wavelength = 380, band_count = 350;  // bands are 1 nm wide

/// The CIE 1931 observer, as fitted by Wyman, Sloan and Shirley (2013).
Vec3 colour_matching(float nanometres) {
    const auto bump = [&](float peak, float left, float right) {
        return std::exp(-0.5f * square((nanometres - peak) / (nanometres < peak ? left : right)));
    };
    return {1.056f * bump(599.8f, 37.9f, 31) + 0.362f * bump(442, 16, 26.7f) - 0.065f * bump(501.1f, 20.4f, 26.2f),
            0.821f * bump(568.8f, 46.9f, 40.5f) + 0.286f * bump(530.9f, 16.3f, 31.1f),
            1.217f * bump(437, 11.8f, 36) + 0.681f * bump(459, 26, 13.8f)};
}

/// Splits white into bands. Each is drawn by the mean of its share, so every tint has a mean of 1 and adds noise to
/// hue alone.
struct Bands {
    std::array<Rgb, band_count> tint;
    std::array<float, band_count + 1> cdf{};

    Bands() {
        Rgb total(0);
        for (int i = 0; i < band_count; ++i)
            total += tint[i] = without_negatives(xyz_to_rgb(colour_matching(float(shortest_wavelength + i) + 0.5f)));
        double sum = 0;
        for (int i = 0; i < band_count; ++i) {
            const Rgb share = tint[i] / total;
            tint[i] = share / mean(share);
            cdf[i + 1] = float(sum += mean(share));
        }
        cdf.back() = 1;
    }
};

const Bands& bands() {
    static const Bands table;
    return table;
}

}  // namespace

float sample_wavelength(float u) {
    const auto& cdf = bands().cdf;
    const auto band = std::upper_bound(cdf.begin() + 1, cdf.end() - 1, u) - cdf.begin() - 1;
    constexpr float inside_band = 0.999f;
    return float(shortest_wavelength + band) + inside_band * (u - cdf[band]) / (cdf[band + 1] - cdf[band]);
}

Rgb wavelength_tint(float nanometres) {
    return bands().tint[std::clamp(int(nanometres) - shortest_wavelength, 0, band_count - 1)];
}

Rgb xyz_to_rgb(const Vec3& xyz) {
    return {dot(xyz, {3.2404542f, -1.5371385f, -0.4985314f}), dot(xyz, {-0.9692660f, 1.8760108f, 0.0415560f}),
            dot(xyz, {0.0556434f, -0.2040259f, 1.0572252f})};
}

Rgb emitted_colour(const std::function<float(float)>& spectrum) {
    Vec3d xyz(0);
    double white = 0;
    for (int nanometres = shortest_wavelength; nanometres <= 780; ++nanometres) {
        const Vec3d response(colour_matching(float(nanometres)));
        xyz += response * double(spectrum(float(nanometres)));
        white += response.y;
    }
    return xyz_to_rgb(Vec3(xyz / white));
}

Rgb reflected_colour(const std::function<float(float)>& spectrum) {
    const auto daylight = [](float nanometres) { return blackbody_radiance(nanometres, 6504); };
    static const Rgb white = emitted_colour(daylight);
    return emitted_colour([&](float nanometres) { return spectrum(nanometres) * daylight(nanometres); }) / white;
}

float blackbody_radiance(float nanometres, float kelvin) {
    constexpr double first_constant = 1.191043e20, second_constant = 1.4387769e7;  // 2hc² and hc/k, for nanometres
    return float(first_constant /
                 (std::pow(double(nanometres), 5) * std::expm1(second_constant / (double(nanometres) * kelvin))));
}

Rgb blackbody_colour(float kelvin) {
    // The Planckian locus in CIE 1960 (u, v), as fitted by Krystek (1985); t is in thousands of kelvin.
    const float t = kelvin / 1000;
    const float u = (0.8601178f + t * (0.1541183f + t * 0.1286412f)) / (1 + t * (0.8424202f + t * 0.7081452f));
    const float v = (0.3173987f + t * (0.04228062f + t * 0.04204817f)) / (1 + t * (-0.02897418f + t * 0.1614561f));
    const Rgb colour = without_negatives(xyz_to_rgb({3 * u, 2 * v, 4 - u - 10 * v}));
    return colour / luminance(colour);
}

}  // namespace kaustik
