#pragma once

#include <memory>
#include <stdexcept>
#include <string_view>

#include "materials/base/image/image.h"

namespace kaustik {

/// Why an image cannot be read or written; the caller adds which file, and who named it.
class ImageFault : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// An image as its file has it: the channels in any order, and the values not yet linear.
struct StoredImage {
    Image header;  // without values
    int alpha_channel = -1;
    bool has_integers = false;
    // One of the two is null.
    std::unique_ptr<uint8_t[]> codes;  // of a file with 8 bits for each value
    std::unique_ptr<float[]> values;
};

/// Interleaved values to be written.
struct PixelsToStore {
    int width, height, channels;
    bool is_display;  // 8-bit sRGB codes, or else linear floats
    const void* values;
    const Image* layers = nullptr;  // gives channel names, metadata and the crop window; else they are R, G, B and A
};

/// All use of OpenImageIO. A `format` is a usual extension, without the dot. Both throw ImageFault.
struct ImageCodecs {
    StoredImage (*decode)(const std::string& path, const std::string& format, std::string_view bytes);
    std::string (*encode)(const std::string& format, const char* compression, const PixelsToStore& pixels);
};

/// The first call loads OpenImageIO, which brings some 260 libraries and takes longer than a small render.
const ImageCodecs& image_codecs();

}  // namespace kaustik
