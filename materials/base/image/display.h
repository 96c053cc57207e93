#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "materials/base/image/image.h"
#include "materials/base/image/tone_map.h"
#include "materials/base/parameters/parameters.h"

namespace kaustik {

/// How radiance becomes 8-bit sRGB.
struct DisplaySettings {
    std::optional<float> exposure = 0.f;  // in stops; none means automatic
    ToneMap tone_map = ToneMap::clamp;
    bool dither = false;
};

/// A scene file's "display" object.
const Declaration& display_declaration();
DisplaySettings read_display(const Parameters& parameters);

/// The stops that bring the image's typical luminance to middle grey.
float automatic_exposure(const Image& image);

/// Interleaved R, G and B codes, then alpha if `with_alpha`, for which the image needs a channel "A".
std::vector<uint8_t> to_display(const Image& image, const DisplaySettings& settings, bool with_alpha = false);

/// The linear colours that are read back from those codes.
Image as_displayed(const Image& image, const DisplaySettings& settings);

}  // namespace kaustik
