#include "materials/base/image/alpha.h"

#include "materials/base/colour/colour_math.h"

namespace kaustik {
namespace {

/// Less than this rounds to 0 in eight bits.
constexpr float least_alpha = 0.5f / 255;

Rgb background_near(const Image& image, int alpha, int x, int y) {
    constexpr int widest_filter = 6;
    for (int reach = 1; reach <= widest_filter; ++reach) {
        Rgb sum(0);
        float count = 0;
        for (int row = std::max(y - reach, 0); row <= std::min(y + reach, image.height - 1); ++row)
            for (int column = std::max(x - reach, 0); column <= std::min(x + reach, image.width - 1); ++column)
                if (image.pixel(size_t(row) * image.width + column)[alpha] < least_alpha) {
                    sum += image.rgb(column, row);
                    ++count;
                }
        if (count > 0) return without_negatives(sum / count);
    }
    return Rgb(0);
}

/// Replaces each partly covered pixel by `convert(colour, coverage, background)`.
template <class Convert>
void convert_outlines(Image& image, int alpha, const Convert& convert) {
    for (int y = 0; y < image.height; ++y)
        for (int x = 0; x < image.width; ++x) {
            const size_t index = size_t(y) * image.width + x;
            if (const float coverage = image.pixel(index)[alpha]; coverage >= least_alpha && coverage < 1)
                image.set_rgb(index, convert(image.rgb(index), coverage, background_near(image, alpha, x, y)));
        }
}

}  // namespace

Image with_straight_alpha(Image image) {
    const int alpha = image.find_channel("A");
    if (alpha < 0 || image.straight_alpha) return image;
    convert_outlines(image, alpha, [](const Rgb& colour, float coverage, const Rgb& background) {
        return without_negatives((colour - background * (1 - coverage)) / coverage);
    });
    image.straight_alpha = true;
    return image;
}

Image with_multiplied_alpha(Image image, bool keep_background) {
    const int alpha = image.find_channel("A");
    if (alpha < 0 || !image.straight_alpha) return image;
    for (size_t index = 0; index < image.pixel_count() && !keep_background; ++index)
        if (image.pixel(index)[alpha] < least_alpha) image.set_rgb(index, Rgb(0));
    convert_outlines(image, alpha, [](const Rgb& colour, float coverage, const Rgb& background) {
        return Rgb(colour * coverage + background * (1 - coverage));
    });
    image.straight_alpha = false;
    return image;
}

}  // namespace kaustik
