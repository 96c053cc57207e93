#pragma once

#include "materials/base/files/load_context.h"
#include "materials/base/image/image.h"

namespace kaustik {

/// How a file's colour values are to be taken. `automatic` is sRGB for integer formats and linear for float ones.
enum class ColourSpace { automatic, srgb, linear };

/// Reads any format that OpenImageIO knows. Grey becomes R, G and B; alpha is the channel "A", and is not multiplied
/// in. Throws InputError for a file that is missing, damaged or too large.
Image read_image(const std::string& path, ColourSpace space = ColourSpace::automatic);

/// The same for an image that a scene depends on.
Image read_image(const std::string& path, ColourSpace space, LoadContext& context, const Location& named_at);

}  // namespace kaustik
