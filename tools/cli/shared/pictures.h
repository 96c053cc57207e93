#pragma once

#include "materials/base/image/image.h"

namespace kaustik {

/// Reads an image that is to be measured, with the colours that a render has. If it had to choose among layers, it says
/// which on the standard error stream.
Image read_picture(const std::string& path);

/// Says which layer of its file an image is, if there was a choice.
void report_chosen_layer(const std::string& path, const Image& image);

}  // namespace kaustik
