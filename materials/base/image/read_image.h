#pragma once

#include <array>
#include <variant>

#include "materials/base/files/load_context.h"
#include "materials/base/image/image.h"

namespace kaustik {

/// How a file's colour values are to be taken. `automatic` is sRGB for integer formats and linear for float ones.
enum class ColourSpace { automatic, srgb, linear, gamma_2_2 };

/// The linear value of an encoded one.
inline float decoded(float value, ColourSpace space) {
    if (space == ColourSpace::gamma_2_2) return std::pow(std::max(value, 0.f), 2.2f);
    return space == ColourSpace::srgb ? srgb_to_linear(value) : value;
}

/// Reads any format that OpenImageIO knows. Grey becomes R, G and B; alpha is the channel "A", and the colour is left
/// as the file has it. Of an EXR file with several layers or parts, the picture gives R, G and B. Throws InputError for
/// a file that is missing, damaged or too large.
Image read_image(const std::string& path, ColourSpace space = ColourSpace::automatic);

/// The same for an image that a scene depends on.
Image read_image(const std::string& path, ColourSpace space, LoadContext& context, const Location& named_at);

/// An image of 8 bits for each value, still encoded.
struct ByteImage {
    using Texel = std::array<uint8_t, 4>;  // R, G, B and A

    int width, height;
    ColourSpace space;  // never `automatic`
    std::vector<Texel> texels;
};

/// For a texture, which keeps 8-bit files as they are: going through floats takes longer than decoding them.
std::variant<ByteImage, Image> read_texels(const std::string& path, ColourSpace space, LoadContext& context,
                                           const Location& named_at);

}  // namespace kaustik
