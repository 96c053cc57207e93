#pragma once

#include <string>
#include <vector>

#include "materials/base/image/display.h"
#include "materials/base/image/image.h"

namespace kaustik {

/// Makes the folder if need be, and throws InputError unless a page could be written there.
void prepare_report_folder(const std::string& folder);

/// Writes a self-contained index.html, which the named scripts of assets/ build from `data`. That needs a "title".
void write_page(const std::string& folder, Value data, const std::vector<std::string>& scripts);

/// What a page's viewer needs to know: the size of its pictures, and the exposure to start with.
Value page_view(const Image& image, const DisplaySettings& display);

/// Radiance in the form that the page's viewer can show at any exposure.
std::string page_radiance(const Image& image);

/// A picture for the display, as a data URL.
std::string page_picture(const Image& image);

}  // namespace kaustik
