#include "tools/metrics/false_colour.h"

namespace kaustik {
namespace {

Image coloured(const Plane& values, Rgb (*colour_of)(float)) {
    Image image(values.width, values.height);
    for_each_pixel(image.pixel_count(), [&](size_t index) { image.set_rgb(index, colour_of(values[index])); });
    return image;
}

}  // namespace

Image heat_map(const Plane& values) {
    return coloured(values, heat_colour);
}

Image signed_map(const Plane& values) {
    return coloured(values, signed_colour);
}

Image non_finite_map(const Image& image, const Image& reference) {
    return heat_map(make_plane(
        image, [&](size_t index) { return is_finite(image.rgb(index)) && is_finite(reference.rgb(index)) ? 0 : NAN; }));
}

}  // namespace kaustik
