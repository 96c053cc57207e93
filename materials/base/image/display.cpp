#include "materials/base/image/display.h"

#include <numeric>

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

constexpr float most_stops = 100;

uint8_t nearest_code(float level) {
    return level > 0 ? uint8_t(std::lrint(std::min(level, 255.f))) : 0;
}

/// Rounds sRGB levels in place, passing each error on (Floyd and Steinberg 1976). Rows alternate in direction, which
/// avoids diagonal streaks.
void diffuse_errors(std::vector<Rgb>& levels, int width, int height) {
    for (int y = 0; y < height; ++y) {
        const int step = y % 2 ? -1 : 1;
        for (int x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
            Rgb& level = levels[size_t(y) * width + x];
            const Rgb rounded(nearest_code(level.x), nearest_code(level.y), nearest_code(level.z));
            const Rgb error = level - rounded;
            level = rounded;
            const auto pass_on = [&](int column, int row, float sixteenths) {
                if (column >= 0 && column < width && row < height)
                    levels[size_t(row) * width + column] += error * (sixteenths / 16);
            };
            pass_on(x + step, y, 7);
            pass_on(x - step, y + 1, 3);
            pass_on(x, y + 1, 5);
            pass_on(x + step, y + 1, 1);
        }
    }
}

}  // namespace

const Declaration& display_declaration() {
    static const Declaration declaration{
        "display",
        "How radiance is shown in PNG and JPEG files. Other formats stay linear.",
        {optional("exposure", types::either({types::number(-most_stops, most_stops), types::one_of({"auto"})}), 0,
                  "in stops; \"auto\" brings the typical luminance to middle grey"),
         optional("tonemap", types::one_of({"clamp", "reinhard", "aces", "agx", "filmic"}), "clamp",
                  "the curve that fits bright light into the display's range"),
         optional("dither", types::boolean(), false, "hide banding by Floyd-Steinberg error diffusion")}};
    return declaration;
}

DisplaySettings read_display(const Parameters& parameters) {
    DisplaySettings settings{std::nullopt, parameters.choice<ToneMap>("tonemap"), parameters.flag("dither")};
    if (parameters["exposure"].is(Value::Kind::number)) settings.exposure = parameters.number("exposure");
    return settings;
}

float automatic_exposure(const Image& image) {
    std::vector<float> stops;
    for (size_t index = 0; index < image.pixel_count(); ++index)
        if (const float light = luminance(image.rgb(index)); light > 0 && std::isfinite(light))
            stops.push_back(std::log2(light));
    if (stops.empty()) return 0;
    // The log average of Reinhard et al. 2002, without the deepest shadows, the lamps and the fireflies.
    std::sort(stops.begin(), stops.end());
    const auto first = stops.begin() + ptrdiff_t(stops.size() / 5), last = stops.end() - ptrdiff_t(stops.size() / 50);
    const double typical = std::accumulate(first, last, 0.0) / double(last - first);
    return std::clamp(float(std::log2(0.18) - typical), -most_stops, most_stops);
}

std::vector<uint8_t> to_display(const Image& image, const DisplaySettings& settings, bool with_alpha) {
    const float gain = std::exp2(settings.exposure ? *settings.exposure : automatic_exposure(image));
    std::vector<Rgb> levels(image.pixel_count());
    parallel_chunks(levels.size(), 1 << 14, [&](size_t begin, size_t end) {
        for (size_t index = begin; index < end; ++index) {
            const Rgb light = tone_map(image.rgb(index) * gain, settings.tone_map);
            levels[index] = Rgb(linear_to_srgb(light.x), linear_to_srgb(light.y), linear_to_srgb(light.z)) * 255;
        }
    });
    if (settings.dither) diffuse_errors(levels, image.width, image.height);

    std::vector<uint8_t> codes;
    codes.reserve(levels.size() * (with_alpha ? 4 : 3));
    const int alpha = image.find_channel("A");
    for (size_t index = 0; index < levels.size(); ++index) {
        for (int channel = 0; channel < 3; ++channel) codes.push_back(nearest_code(levels[index][channel]));
        if (with_alpha) codes.push_back(nearest_code(image.pixel(index)[alpha] * 255));
    }
    return codes;
}

Image as_displayed(const Image& image, const DisplaySettings& settings) {
    const std::vector<uint8_t> codes = to_display(image, settings, false);
    Image shown(image.width, image.height);
    for (size_t i = 0; i < codes.size(); ++i) shown.values[i] = srgb_to_linear(float(codes[i]) / 255);
    return shown;
}

}  // namespace kaustik
