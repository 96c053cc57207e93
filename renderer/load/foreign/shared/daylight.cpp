#include "renderer/load/foreign/shared/daylight.h"

#include <cmath>

namespace kaustik::foreign {

/// The low-precision formulas of the Astronomical Almanac (Michalsky 1988), which are good to 0.01°.
Vec3d sun_position(const PlaceAndTime& where) {
    constexpr double degree = std::numbers::pi / 180;
    const double year = where.year - (where.month <= 2), month = where.month + (where.month <= 2 ? 12 : 0);
    const double leap_days = std::floor(year / 4) - std::floor(year / 100) + std::floor(year / 400);
    const double days = 365 * year + leap_days + std::floor(30.6001 * (month + 1)) + where.day + where.hours / 24 -
                        730548.5;  // from J2000

    const double anomaly = (357.528 + 0.9856003 * days) * degree, tilt = (23.439 - 4e-7 * days) * degree;
    const double longitude =
        (280.460 + 0.9856474 * days + 1.915 * std::sin(anomaly) + 0.020 * std::sin(2 * anomaly)) * degree;
    const double declination = std::asin(std::sin(tilt) * std::sin(longitude));
    const double ascension = std::atan2(std::cos(tilt) * std::sin(longitude), std::cos(longitude));
    const double hour_angle =
        (15 * (6.697375 + 0.0657098242 * days + where.hours) + where.longitude) * degree - ascension;

    const double latitude = where.latitude * degree, along_meridian = std::cos(declination) * std::cos(hour_angle);
    return {-std::cos(declination) * std::sin(hour_angle),
            std::cos(latitude) * std::sin(declination) - std::sin(latitude) * along_meridian,
            std::sin(latitude) * std::sin(declination) + std::cos(latitude) * along_meridian};
}

}  // namespace kaustik::foreign
