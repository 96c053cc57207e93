#pragma once

#include "materials/base/colour/colour_math.h"

namespace kaustik {

/// How much air sunlight crosses, where 1 is straight down (Kasten 1966). `sun_height` is the sine of its elevation.
inline float air_mass(float sun_height) {
    return 1 / (sun_height + 0.15f * std::pow(3.885f + std::asin(std::min(sun_height, 1.f)) * (180 / pi), -1.253f));
}

/// The share of sunlight that molecules, aerosols and ozone let through (Preetham et al. 1999, appendix A.1).
inline Rgb preetham_transmittance(float turbidity, float sun_height) {
    const Rgb micrometres(0.61f, 0.55f, 0.465f), ozone(0.042f, 0.030f, 0.002f);
    const Rgb scattering = each_channel(micrometres, [&](float length) {
        return 0.008735f * std::pow(length, -4.08f) + (0.04608f * turbidity - 0.04586f) * std::pow(length, -1.3f);
    });
    return exp_of_negative((scattering + ozone) * air_mass(sun_height));
}

}  // namespace kaustik
