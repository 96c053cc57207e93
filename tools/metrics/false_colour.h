#pragma once

#include "materials/base/colour/ramps.h"
#include "materials/base/image/image.h"
#include "tools/metrics/plane.h"

namespace kaustik {

/// In the colours of `heat_colour`.
Image heat_map(const Plane& values);

/// In those of `signed_colour`.
Image signed_map(const Plane& values);

/// Cyan where a pixel of either image is NaN or infinite, and black elsewhere.
Image non_finite_map(const Image& image, const Image& reference);

}  // namespace kaustik
