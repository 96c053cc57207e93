#pragma once

#include "renderer/scene/surfaces/surfaces.h"

namespace kaustik {

class Value;

/// What to multiply the emission of the instances from `first` on by, so that together they have a shape's "watts",
/// "lumens" or "nits".
float emission_factor(const Surfaces& surfaces, uint32_t first, const Value& strength);

}  // namespace kaustik
