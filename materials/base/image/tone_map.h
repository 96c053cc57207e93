#pragma once

#include "materials/base/colour/colour.h"

namespace kaustik {

enum class ToneMap { clamp, reinhard, aces, agx, filmic };

/// From exposed radiance to the linear light of a display, in [0, 1]. NaN and negative values count as 0.
Rgb tone_map(const Rgb& radiance, ToneMap curve);

}  // namespace kaustik
