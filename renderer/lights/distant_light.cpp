#include "renderer/lights/distant_light.h"

namespace kaustik {

void DistantLight::surround(const Ball& bounds, const Ball& focus) {
    bounds_ = bounds;
    const bool focused = focus.radius > 0 && focus.radius < 0.7f * bounds.radius;
    const float weights[]{1, focused ? 1.f : 0.f};
    aim_ = Aim({bounds, focused ? focus : bounds}, weights);
    // Counting all that falls on a vast floor would starve the other lights of paths.
    cross_section_ = focused ? 2 * pi * square(focus.radius) : pi * square(bounds.radius);
}

EmissionSample DistantLight::emit(const Vec2& u_position, const Vec2& u_direction, float time, const Aim* aim) const {
    const LightSample arriving = sample({bounds_.centre}, u_direction);
    if (arriving.failed()) return {};
    const Vec3 direction = -arriving.direction;
    const Aim::Shot line = (aim ? *aim : aim_).line_along(direction, u_position);
    const Vec3 start = line.value + direction * bounds_.chord(line.value, direction).x;
    return {{.position = start, .time = time}, direction, arriving.radiance / (arriving.pdf * line.pdf)};
}

float DistantLight::emit_pdf(const Anchor& point, const Vec3& direction) const {
    return pdf({bounds_.centre}, point, -direction) * aim_.line_pdf(point.position, direction);
}

}  // namespace kaustik
