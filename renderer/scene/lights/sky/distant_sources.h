#pragma once

#include <memory>

#include "accel/math/frame.h"
#include "renderer/scene/lights/light.h"
#include "renderer/scene/lights/light_image.h"

namespace kaustik {

/// A lat-long map, whose axes lie along those of `rotation`.
std::unique_ptr<Light> make_mapped_sky(LightImage map, const Rgb& scale, const Frame& rotation);

/// A disk of even radiance. `irradiance` is that of a surface which faces it.
std::unique_ptr<Light> make_sun(const Vec3& travel, const Rgb& irradiance, float half_angle);

}  // namespace kaustik
