#include "renderer/scene/lights/aim.h"

#include "accel/math/frame.h"
#include "materials/optics/warp.h"
#include "renderer/scene/lights/cone.h"

namespace kaustik {
namespace {

/// 1 − cos of the half-angle of the cone that a ball fills; 2, the whole sphere, from inside it.
float cone_opening(const Ball& ball, const Vec3& from) {
    const float sin2 = square(ball.radius) / (ball.centre - from).length2();
    return sin2 < 1 ? one_minus_cos_from_sin2(sin2) : 2;
}

}  // namespace

Aim::Shot Aim::direction_from(const Vec3& point, const Vec2& u) const {
    const Distribution::Choice choice = choice_.sample(u.x);
    const float opening = cone_opening(balls_[choice.index], point);
    const Vec3 axis = opening < 2 ? normalize(balls_[choice.index].centre - point) : Vec3(0, 0, 1);
    const Vec3 direction = Frame::about(axis).to_world(sample_cone({choice.remainder, u.y}, opening));
    float pdf = 0;
    for (size_t i = 0; i < balls_.size(); ++i) {
        const Vec2 chord = balls_[i].chord(point, direction);
        if (i == choice.index || chord.y > std::max(chord.x, 0.f))
            pdf += choice_.probability(i) / (2 * pi * cone_opening(balls_[i], point));
    }
    return {direction, pdf};
}

Aim::Shot Aim::line_along(const Vec3& direction, const Vec2& u) const {
    const Distribution::Choice choice = choice_.sample(u.x);
    const Ball& ball = balls_[choice.index];
    const Vec2 offset = sample_disk({choice.remainder, u.y}) * ball.radius;
    const Vec3 point = ball.centre + Frame::about(direction).to_world({offset.x, offset.y, 0});
    return {point, line_pdf(point, direction, choice.index)};
}

float Aim::line_pdf(const Vec3& point, const Vec3& direction, size_t known) const {
    float pdf = 0;
    for (size_t i = 0; i < balls_.size(); ++i)
        if (i == known || balls_[i].distance2_to_line(point, direction) <= square(balls_[i].radius))
            pdf += choice_.probability(i) / (pi * square(balls_[i].radius));
    return pdf;
}

}  // namespace kaustik
