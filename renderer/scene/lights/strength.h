#pragma once

#include "materials/base/parameters/parameters.h"

// Strengths in real units. A scene's own units are radiometric, with lengths in metres: a colour of luminance 1 is one
// watt (per steradian, per square metre or both), and a watt is 683 lumens.

namespace kaustik {

inline constexpr double lumens_per_watt = 683;

/// Declares "watts" and "lumens", and after them one more unit: of intensity or of radiance.
std::vector<Parameter> with_power_parameters(std::vector<Parameter> parameters, Parameter other_unit);
Parameter candela_parameter();
Parameter lux_parameter(std::string surface);

/// An object's "watts", "lumens", "candela", "lux" or "nits", or null. Two of them are refused.
const Value* find_strength(const Value& object);

inline bool is_power(const Value& strength) {
    return strength.key == "watts" || strength.key == "lumens";
}

/// What gives a light this strength, if it now has `present`: a luminance, in the scene's unit of the same quantity.
float strength_factor(const Value& strength, double present);

/// A light's colour, scaled to its strength if it has one. `solid_angle` is its power for an intensity of 1.
Rgb rated_colour(const Parameters& light, std::string_view key, double solid_angle = 1);

}  // namespace kaustik
