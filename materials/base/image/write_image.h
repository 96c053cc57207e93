#pragma once

#include <string>

#include "materials/base/image/display.h"
#include "materials/base/image/image.h"

namespace kaustik {

// The extension picks the format. EXR, TIFF and Radiance HDR are linear; PNG and JPEG go through the display settings.
// A channel "A" is kept in EXR and TIFF with the colour multiplied by it, and in PNG with straight colour.

/// Throws InputError unless the extension is known and the file could be written.
void require_image_path(const std::string& path);

/// Throws InputError if the format cannot hold a picture of this size.
void require_image_size(const std::string& path, int width, int height);

/// Whether the format keeps every channel, the metadata and the crop window: true for EXR.
bool holds_layers(const std::string& path);

/// Whether the display settings apply to the format.
bool is_display_format(const std::string& path);

/// The bytes of a file, the same on every run. Takes a path, ".png" or "png".
std::string encode_image(const std::string& path_or_extension, const Image& image, const DisplaySettings& display = {});

/// Replaces the file atomically.
void write_image(const std::string& path, const Image& image, const DisplaySettings& display = {});

/// Whether writing a render there will load `image_codecs`.
bool needs_codecs(const std::string& path);

}  // namespace kaustik
