#include "tools/metrics/flip.h"

#include <array>

#include "tools/metrics/cielab.h"

namespace kaustik {
namespace {

/// A 4K monitor 0.7 m wide, seen from 0.7 m.
constexpr float pixels_per_degree = 3840 * pi / 180;

/// The relative XYZ of an image, as Y, X - Y and Y - Z: the paper's YyCxCz, but for scale factors that cancel.
using OpponentPlanes = std::array<Plane, 3>;

template <class Exposure>
OpponentPlanes opponent_planes(const Image& image, Exposure expose) {
    OpponentPlanes planes;
    planes.fill(Plane(image.width, image.height));
    for_each_pixel(image.pixel_count(), [&](size_t index) {
        const Vec3 xyz = to_relative_xyz(displayable(expose(image.rgb(index))));
        planes[0][index] = xyz.y;
        planes[1][index] = xyz.x - xyz.y;
        planes[2][index] = xyz.y - xyz.z;
    });
    return planes;
}

/// One Gaussian of a contrast sensitivity function, exp(-pi^2 degrees^2 / b). All have the radius of the widest.
FilterTaps sensitivity_taps(float b) {
    const auto deviation = [](float spread) { return std::sqrt(spread / 2) / pi * pixels_per_degree; };
    return gaussian_taps(deviation(b), int(std::ceil(3 * deviation(0.04f))));
}

/// Colours differ less in the dark (the Hunt effect).
Vec3 hunt_adjusted(const Rgb& colour) {
    const Vec3 lab = to_cielab(colour);
    return {lab.x, 0.01f * lab.x * lab.y, 0.01f * lab.x * lab.z};
}

/// Without the detail that the eye does not resolve.
std::vector<Vec3> perceived_colours(const OpponentPlanes& planes) {
    const auto blur = [&](int plane, float b) {
        return convolve(planes[plane], sensitivity_taps(b), sensitivity_taps(b));
    };
    // A Gaussian's centre is a * sqrt(pi / b) high; this is its sum over the window.
    const auto volume = [](float a, float b) {
        const FilterTaps taps = sensitivity_taps(b);
        return a * std::sqrt(pi / b) / square(taps[taps.size() / 2]);
    };
    const Plane grey = blur(0, 0.0047f), red_green = blur(1, 0.0053f), wide = blur(2, 0.04f), narrow = blur(2, 0.025f);
    const float wide_share = volume(34.1f, 0.04f) / (volume(34.1f, 0.04f) + volume(13.5f, 0.025f));
    std::vector<Vec3> colours(grey.values.size());
    for_each_pixel(colours.size(), [&](size_t index) {
        const float y = grey[index], blue_yellow = narrow[index] + wide_share * (wide[index] - narrow[index]);
        colours[index] = hunt_adjusted(displayable(from_relative_xyz({y + red_green[index], y, y - blue_yellow})));
    });
    return colours;
}

/// The HyAB distance, compressed so that most of [0, 1] goes to small differences.
float colour_difference(const Vec3& a, const Vec3& b) {
    const auto distance = [](const Vec3& d) {
        return std::pow(std::abs(d.x) + std::sqrt(d.y * d.y + d.z * d.z), 0.7f);
    };
    static const float farthest = distance(hunt_adjusted({0, 1, 0}) - hunt_adjusted({0, 0, 1}));
    constexpr float knee = 0.4f, at_knee = 0.95f;
    const float share = distance(a - b) / farthest;
    return share < knee ? share * (at_knee / knee) : at_knee + (share - knee) * ((1 - at_knee) / (1 - knee));
}

/// The response to edges (order 1) or points (order 2): a derivative of a Gaussian whose lobes each sum to 1.
Plane feature_strength(const Plane& grey, int order) {
    const float deviation = 0.082f / 2 * pixels_per_degree;
    const int radius = int(std::ceil(3 * deviation));
    const FilterTaps smooth = gaussian_taps(deviation, radius);
    FilterTaps derivative = smooth;
    float positive = 0, negative = 0;
    for (int x = -radius; x <= radius; ++x) {
        float& tap = derivative[x + radius];
        tap *= order == 1 ? float(-x) : square(float(x) / deviation) - 1;
        positive += std::max(tap, 0.f);
        negative -= std::min(tap, 0.f);
    }
    for (float& tap : derivative) tap /= tap > 0 ? positive : negative;
    const Plane across = convolve(grey, derivative, smooth), down = convolve(grey, smooth, derivative);
    return make_plane(grey, [&](size_t index) { return std::sqrt(square(across[index]) + square(down[index])); });
}

template <class Exposure>
Plane flip_exposed(const Image& image, const Image& reference, Exposure expose) {
    const OpponentPlanes a = opponent_planes(image, expose), b = opponent_planes(reference, expose);
    const std::vector<Vec3> colours_a = perceived_colours(a), colours_b = perceived_colours(b);
    const Plane edges_a = feature_strength(a[0], 1), edges_b = feature_strength(b[0], 1);
    const Plane points_a = feature_strength(a[0], 2), points_b = feature_strength(b[0], 2);
    return make_plane(image, [&](size_t i) {
        const float features = std::max(std::abs(edges_a[i] - edges_b[i]), std::abs(points_a[i] - points_b[i]));
        return std::pow(colour_difference(colours_a[i], colours_b[i]),
                        1 - std::sqrt(features / std::numbers::sqrt2_v<float>));
    });
}

/// Narkowicz's fit to ACES, which the metric prescribes.
float flip_tone_curve(float radiance) {
    const float x = 0.6f * std::clamp(radiance, 0.f, 1e9f);
    return x * (2.51f * x + 0.03f) / (x * (2.43f * x + 0.59f) + 0.14f);
}

/// In stops, about one apart: from the exposure that shows the brightest pixel at 0.85 to the one that shows the
/// median pixel so.
std::vector<float> flip_exposures(const Image& reference) {
    constexpr float shown_at_085 = 2.1188723f;
    constexpr float darkest = std::numeric_limits<float>::epsilon();
    std::vector<float> light =
        make_plane(reference, [&](size_t index) { return luminance(reference.rgb(index)); }).values;
    const auto median = light.begin() + ptrdiff_t(light.size() / 2);
    std::nth_element(light.begin(), median, light.end());
    const float first = std::log2(shown_at_085 / std::max(*std::max_element(median, light.end()), darkest));
    const float last = std::log2(shown_at_085 / std::max(*median, darkest));
    std::vector<float> stops(std::max(2, int(std::ceil(last - first))));
    for (size_t step = 0; step < stops.size(); ++step)
        stops[step] = first + (last - first) * float(step) / float(stops.size() - 1);
    return stops;
}

}  // namespace

Plane flip_ldr(const Image& image, const Image& reference) {
    return flip_exposed(image, reference, [](const Rgb& colour) { return colour; });
}

Plane flip_hdr(const Image& image, const Image& reference) {
    Plane worst(image.width, image.height);
    for (const float stops : flip_exposures(reference)) {
        const Plane errors = flip_exposed(image, reference, [gain = std::exp2(stops)](const Rgb& c) {
            return Rgb(flip_tone_curve(gain * c.x), flip_tone_curve(gain * c.y), flip_tone_curve(gain * c.z));
        });
        worst = make_plane(worst, [&](size_t index) { return std::max(worst[index], errors[index]); });
    }
    return worst;
}

}  // namespace kaustik
