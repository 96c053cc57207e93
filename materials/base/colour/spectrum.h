#pragma once

#include <functional>

#include "materials/base/colour/colour.h"

namespace kaustik {

/// A visible wavelength in nanometres, drawn in proportion to how much it adds to white.
float sample_wavelength(float u);

/// What a path's throughput is multiplied by when it narrows to one wavelength. It is not negative, and its mean over
/// `sample_wavelength` is white.
Rgb wavelength_tint(float nanometres);

/// From CIE 1931 XYZ. Colours outside the gamut get negative components.
Rgb xyz_to_rgb(const Vec3& xyz);

/// The colour of light with this power per nanometre, for which 1 at every wavelength has a luminance of 1.
Rgb emitted_colour(const std::function<float(float nanometres)>& spectrum);
/// The colour of a reflectance, or of any other ratio, in daylight. 1 at every wavelength is white.
Rgb reflected_colour(const std::function<float(float nanometres)>& spectrum);

/// Planck's law, in watts per square metre, steradian and nanometre.
float blackbody_radiance(float nanometres, float kelvin);

/// The colour of a black body from 1000 to 40000 K, at a luminance of 1.
Rgb blackbody_colour(float kelvin);

}  // namespace kaustik
