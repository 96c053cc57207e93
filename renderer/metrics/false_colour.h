#pragma once

#include "materials/image/image.h"
#include "renderer/metrics/plane.h"

namespace kaustik {

/// From black at 0 through purple and orange to pale yellow at 1. NaN is cyan.
Rgb heat_colour(float value);
Image heat_map(const Plane& values);

/// From blue at -1 through white to red at 1.
Image signed_map(const Plane& values);

/// Cyan where a pixel of either image is NaN or infinite, and black elsewhere.
Image non_finite_map(const Image& image, const Image& reference);

}  // namespace kaustik
