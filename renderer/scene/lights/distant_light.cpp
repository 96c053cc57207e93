#include "renderer/scene/lights/distant_light.h"

#include "accel/world/world.h"

namespace kaustik {

void DistantLight::surround(const Ball& bounds, const Ball& focus, const World& world) {
    world_ = &world;
    unbounded_ = world.unbounded();
    bounds_ = bounds;
    const bool focused = focus.radius > 0 && focus.radius < 0.7f * bounds.radius;
    std::vector<Ball> balls{bounds, focused ? focus : bounds};
    std::vector<float> weights{1, focused ? 1.f : 0.f};
    if (!unbounded_.empty())
        for (const Box3& cube : world.surroundings()) {
            const Ball ball = Ball::around(cube);
            if (ball.radius < 2 * bounds.radius) continue;
            balls.push_back(ball);
            weights.push_back(std::max(bounds.radius / ball.radius, 0.05f));
        }
    aim_ = Aim(std::move(balls), weights);
    // Counting all that falls on a vast floor would starve the other lights of paths.
    cross_section_ = focused ? 2 * pi * square(focus.radius) : pi * square(bounds.radius);
}

EmissionSample DistantLight::emit(const Vec2& u_position, const Vec2& u_direction, float time, const Aim* aim) const {
    const LightSample arriving = sample({bounds_.centre}, u_direction);
    if (arriving.failed()) return {};
    const Vec3 direction = -arriving.direction;
    const Aim::Shot line = (aim ? *aim : aim_).line_along(direction, u_position);
    Vec3 start = line.value + direction * bounds_.chord(line.value, direction).x;
    // Outside the bounds, the light may have met a plane already.
    for (const uint32_t plane : unbounded_) {
        const Ray back = world_->instances[plane].localise(Ray{start, -direction, infinity, time});
        const float t = world_->geometry_of(plane).shape->intersect(back).t;
        if (t < infinity) start -= direction * (1.01f * t + 0.01f * bounds_.radius);
    }
    return {{.position = start, .time = time}, direction, arriving.radiance / (arriving.pdf * line.pdf)};
}

float DistantLight::emit_pdf(const Anchor& point, const Vec3& direction) const {
    return pdf({bounds_.centre}, point, -direction) * aim_.line_pdf(point.position, direction);
}

}  // namespace kaustik
