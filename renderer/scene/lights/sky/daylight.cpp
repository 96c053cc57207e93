#include "materials/base/colour/colour_math.h"
#include "materials/base/colour/spectrum.h"
#include "materials/optics/atmosphere.h"
#include "renderer/sampling/lat_long.h"
#include "renderer/scene/lights/light_types.h"
#include "renderer/scene/lights/sky/distant_sources.h"

namespace kaustik {
namespace {

// The sky's pattern is that of Preetham, Shirley and Smits (1999), "A practical analytic model for daylight". Their sky
// is up to three times too bright, so its mean colour, and the sun's, follow polynomials that tools/validate/fit_sky.py
// fits to the model of Hosek and Wilkie (2012). Both fits are within 3% on average. In them, haze is turbidity / 10.

/// The logarithm of the sky's mean radiance. Entry 4i + k multiplies haze^i · sin(elevation)^(k/2).
constexpr float sky_fit[12][3]{
    {0.7550f, 0.2666f, -0.5987f},      {0.4612f, 4.4335f, 8.8022f},    {1.0947f, -3.3764f, -7.7880f},
    {-0.5957f, 1.0269f, 2.5114f},      {-1.9106f, -1.8689f, -0.6168f}, {26.3415f, 19.2593f, 6.3971f},
    {-41.5897f, -30.9701f, -10.4679f}, {18.0969f, 13.8013f, 4.6491f},  {0.1002f, 0.5967f, 0.1879f},
    {-15.0109f, -13.5699f, -6.6274f},  {30.3292f, 27.4862f, 14.5831f}, {-14.9152f, -13.8809f, -7.8006f}};
/// The logarithm of the sun's irradiance. The entries multiply 1, then the air mass times 1, haze and haze⁴.
constexpr float sun_fit[4][3]{{5.1955f, 5.0874f, 5.0137f},
                              {-0.0635f, -0.1294f, -0.3043f},
                              {-0.1039f, -0.1123f, -0.0995f},
                              {-0.3126f, -0.3352f, -0.3092f}};

template <size_t count>
Rgb fitted(const float (&fit)[count][3], const std::array<float, count>& terms) {
    Rgb logarithm(0);
    for (size_t i = 0; i < count; ++i) logarithm += Rgb(fit[i][0], fit[i][1], fit[i][2]) * terms[i];
    return exp_of_negative(-logarithm);
}

Rgb mean_sky_radiance(float haze, float sun_height) {
    std::array<float, 12> terms{};
    for (int i = 0; i < 3; ++i)
        for (int k = 0; k < 4; ++k) terms[4 * i + k] = std::pow(haze, float(i)) * std::pow(sun_height, float(k) / 2);
    return fitted(sky_fit, terms);
}

Rgb sun_irradiance(float haze, float sun_height) {
    const float mass = air_mass(sun_height);
    return fitted(sun_fit, {1, mass, mass * haze, mass * square(square(haze))});
}

/// Perez's five coefficients for x, y and luminance, each as a multiple of the turbidity and a constant.
constexpr float perez_coefficients[3][5][2]{
    {{-0.0193f, -0.2592f}, {-0.0665f, 0.0008f}, {-0.0004f, 0.2125f}, {-0.0641f, -0.8989f}, {-0.0033f, 0.0452f}},
    {{-0.0167f, -0.2608f}, {-0.0950f, 0.0092f}, {-0.0079f, 0.2102f}, {-0.0441f, -1.6537f}, {-0.0109f, 0.0529f}},
    {{0.1787f, -1.4630f}, {-0.3554f, 0.4275f}, {-0.0227f, 5.3251f}, {0.1206f, -2.5771f}, {-0.0670f, 0.3703f}}};

/// x, y and luminance, up to a factor for each.
Vec3 perez(float turbidity, float height, float cosine_to_sun) {
    Vec3 result;
    const float angle = std::acos(std::clamp(cosine_to_sun, -1.f, 1.f));
    for (int i = 0; i < 3; ++i) {
        const auto c = [&](int k) { return perez_coefficients[i][k][0] * turbidity + perez_coefficients[i][k][1]; };
        result[i] =
            (1 + c(0) * std::exp(c(1) / height)) * (1 + c(2) * std::exp(c(3) * angle) + c(4) * square(cosine_to_sun));
    }
    return result;
}

/// With y up. It is black below the horizon.
LightImage daylight_map(float turbidity, const Vec3& sun) {
    constexpr int rows = 256, columns = 2 * rows;
    const Vec3 zenith(0.26f, 0.28f, 1);                        // a typical chromaticity: the mean colour is set below
    const float pattern_turbidity = std::max(turbidity, 2.f);  // in clearer air the pattern turns negative
    const Vec3 scale = zenith / perez(pattern_turbidity, 1, sun.y);
    Image map(columns, rows);
    Vec3d sum(0);
    double weights = 0;
    for (int row = 0; row < rows / 2; ++row)
        for (int column = 0; column < columns; ++column) {
            const Vec3 toward = lat_long_direction({(float(column) + 0.5f) / columns, (float(row) + 0.5f) / rows});
            const Vec3 xy = scale * perez(pattern_turbidity, toward.y, dot(toward, sun));
            const Rgb colour = without_negatives(xyz_to_rgb(Vec3(xy.x, xy.y, 1 - xy.x - xy.y) * (xy.z / xy.y)));
            map.set_rgb(size_t(row) * columns + column, colour);
            sum += Vec3d(colour) * double(lat_long_ring(toward));
            weights += lat_long_ring(toward);
        }
    const Rgb level = mean_sky_radiance(turbidity / 10, sun.y) / Rgb(Vec3(sum / weights));
    for (size_t i = 0; i < map.pixel_count(); ++i) map.set_rgb(i, map.rgb(i) * level);
    return {std::move(map), true};
}

void add_daylight(const Parameters& light, LightList& list, LoadContext& context) {
    const Vec3 sun = light.direction("sun_direction");
    const Frame about_up = Frame::about(light.direction("up")), frame{about_up.y, about_up.z, about_up.x};
    const Vec3 local_sun = frame.to_local(sun);
    if (local_sun.y < 0)
        return context.warnings.add(
            light.location("sun_direction").brief("the sun is below the horizon, so this 'sky' gives no light"));
    const float turbidity = light.number("turbidity");
    if (const float strength = light.number("sky_strength"); strength > 0)
        list.lights.push_back(make_mapped_sky(daylight_map(turbidity, local_sun), Rgb(strength), frame));
    if (const float strength = light.number("sun_strength"); strength > 0)
        list.lights.push_back(make_sun(-sun, sun_irradiance(turbidity / 10, local_sun.y) * strength,
                                       radians(light.number("angular_diameter") / 2)));
}

}  // namespace

LightTable::Entry daylight() {
    return {{"sky",
             "A clear sky with its sun, at their real strength.",
             {required("sun_direction", types::vector(), "Toward the sun, of any length."),
              optional("turbidity", types::number(1, 10), 3, "From 2 in very clear air to 10 in haze."),
              optional("up", types::vector(), Vec3(0, 1, 0), "Toward the zenith."),
              optional("sky_strength", types::number(0), 1, "Multiplies the sky; 0 leaves it out."),
              optional("sun_strength", types::number(0), 1, "Multiplies the sun; 0 leaves it out."),
              optional("angular_diameter", types::number(0.01, 180), 0.53,
                       "Of the sun, in degrees. Its strength stays the same.")}},
            add_daylight};
}

}  // namespace kaustik
