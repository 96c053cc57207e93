#pragma once

#include "materials/base/colour/colour.h"
#include "materials/base/parameters/declaration.h"

namespace kaustik {

/// From a value of `types::colour`: one number, three, or a text such as "#ff8000", "hsv(30, 1, 1)" or "2700K * 20".
/// Throws InputError for a text that is no colour, or that has a component above `high`.
Rgb read_colour(const Value& value, double high = types::largest);

}  // namespace kaustik
