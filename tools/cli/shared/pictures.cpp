#include "tools/cli/shared/pictures.h"

#include <fmt/format.h>

#include <iostream>

#include "materials/base/image/alpha.h"
#include "materials/base/image/read_image.h"

namespace kaustik {

Image read_picture(const std::string& path) {
    Image image = with_multiplied_alpha(read_image(path), true);
    report_chosen_layer(path, image);
    return image;
}

void report_chosen_layer(const std::string& path, const Image& image) {
    if (!image.chosen_layer.empty())
        std::cerr << fmt::format("{}: the layer '{}' is taken as the picture\n", path, image.chosen_layer);
}

}  // namespace kaustik
