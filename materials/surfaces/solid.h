#pragma once

#include "materials/base/parameters/parameters.h"
#include "materials/optics/interior.h"

namespace kaustik {

// The keys of materials that fill their shape.

Parameter ior_parameter(double fallback);
Parameter priority_parameter();

/// Adds the keys of a transparent solid: its index, dispersion, medium and priority.
std::vector<Parameter> declare_solid(std::vector<Parameter> others);
Interior read_solid(const Parameters& parameters);

}  // namespace kaustik
