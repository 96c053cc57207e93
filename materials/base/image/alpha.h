#pragma once

#include "materials/base/image/image.h"

namespace kaustik {

// A render shows its sky where alpha is 0, so a pixel on an outline is part shape and part sky. These take the sky of
// such a pixel from the nearest ones that show nothing else. Both leave an image without alpha as it is.

/// With the colour of the shapes alone wherever alpha is above 0, as PNG files hold it.
Image with_straight_alpha(Image image);

/// The reverse. Without `keep_background`, what lies where alpha is 0 becomes black.
Image with_multiplied_alpha(Image image, bool keep_background);

}  // namespace kaustik
