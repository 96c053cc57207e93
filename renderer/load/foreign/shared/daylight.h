#pragma once

#include "renderer/load/foreign/shared/draft.h"

namespace kaustik::foreign {

/// Mitsuba and Tungsten divide a sky's spectral radiance by the integral of the CIE's luminosity curve, where we do
/// not.
inline constexpr double sky_unit = 1 / 106.857;

/// What the user is told of their sky.
inline constexpr std::string_view sky_approximation =
    "its sky has the mean colour of Hosek and Wilkie's, in the pattern of Preetham's";

struct PlaceAndTime {
    double latitude, longitude;  // in degrees north and east
    double year, month, day;
    double hours;  // of universal time
};

/// Toward the sun, as (east, north, up).
Vec3d sun_position(const PlaceAndTime& where);

}  // namespace kaustik::foreign
