#pragma once

#include <optional>

#include "materials/base/image/codecs.h"

namespace kaustik {

/// Decodes a sound JPEG file of grey or colour, to the values that OpenImageIO would give. Most textures are such
/// files, and a scene then need not wait for OpenImageIO to load. Empty for any other file.
std::optional<StoredImage> decode_plain_jpeg(std::string_view bytes);

}  // namespace kaustik
