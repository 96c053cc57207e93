#pragma once

#include "materials/base/parameters/parameters.h"
#include "renderer/scene/lights/light_image.h"

namespace kaustik {

Parameter sky_layout_parameter();

/// An environment light's "file" as a lat-long map, resampled if its "layout" is another.
LightImage as_lat_long(Image image, const Parameters& light);

}  // namespace kaustik
