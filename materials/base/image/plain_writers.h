#pragma once

#include <optional>

#include "materials/base/image/codecs.h"

// The two formats that nearly every render ends in are written by their own libraries, since loading OpenImageIO takes
// longer than a small render. Both throw ImageFault.

namespace kaustik {

/// Empty if the image has another program's metadata, whose names OpenImageIO knows how to translate.
std::optional<std::string> encode_plain_exr(const Image& image);

/// From 8-bit sRGB codes, with or without straight alpha.
std::string encode_png(const PixelsToStore& pixels);

}  // namespace kaustik
