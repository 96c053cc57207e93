#include "renderer/scene/lights/point_light.h"

#include "materials/optics/warp.h"
#include "renderer/scene/lights/aim.h"
#include "renderer/scene/lights/light_types.h"
#include "renderer/scene/lights/strength.h"
#include "renderer/scene/surfaces/flush_faces.h"

namespace kaustik {

void PointLight::settle_among(const FlushFaces& faces) {
    mount_ = Mount(faces.finder(), position_);
}

LightSample PointLight::sample(const Receiver& receiver, const Vec2& /*u*/) const {
    const Vec3 span = position_ - receiver.position;
    const float distance2 = span.length2(), distance = std::sqrt(distance2);
    if (distance2 == 0) return {};
    const Vec3 direction = span * (1 / distance);
    return {{.position = mount_.lifted_toward(position_, -direction), .time = receiver.time},
            direction,
            distance,
            intensity(-direction),
            distance2};
}

float PointLight::pdf(const Receiver& receiver, const Anchor& /*point*/, const Vec3& /*direction*/) const {
    return (position_ - receiver.position).length2();
}

EmissionSample PointLight::emit(const Vec2& /*u_position*/, const Vec2& u_direction, float time, const Aim* aim) const {
    const Anchor point{.position = position_, .time = time};
    Aim::Shot shot = aim ? aim->direction_from(position_, u_direction) : Aim::Shot{sample_direction(u_direction), 0};
    if (!aim) shot.pdf = emit_pdf(point, shot.value);
    if (!(shot.pdf > 0)) return {};
    return {{.position = mount_.lifted_toward(position_, shot.value), .time = time},
            shot.value,
            intensity(shot.value) / shot.pdf};
}

Vec3 PointLight::sample_direction(const Vec2& u) const {
    return sample_sphere(u);
}

LightTable::Entry point_light() {
    return {{"point", "Light from one point, the same in every direction.",
             with_power_parameters({required("position", types::vector(), "Where it is."),
                                    optional("intensity", types::colour(), 1, "Power per steradian.")},
                                   candela_parameter())},
            [](const Parameters& light, LightList& list, LoadContext&) {
                list.lights.push_back(
                    std::make_unique<PointLight>(light.vector("position"), rated_colour(light, "intensity", 4 * pi)));
            }};
}

}  // namespace kaustik
