#pragma once

#include "materials/base/colour/colour.h"

namespace kaustik {

/// From black at 0 through purple and orange to pale yellow at 1. NaN is cyan.
Rgb heat_colour(float value);

/// From blue at -1 through white to red at 1.
Rgb signed_colour(float value);

}  // namespace kaustik
