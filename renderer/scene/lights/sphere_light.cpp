#include "accel/shapes/sphere.h"
#include "materials/optics/warp.h"
#include "renderer/scene/lights/area_light.h"
#include "renderer/scene/lights/cone.h"

namespace kaustik {
namespace {

/// Samples the cone that the sphere fills.
class SphereLight final : public AreaLight {
public:
    SphereLight(const Surfaces& surfaces, uint32_t instance_index, const Sphere& sphere)
        : AreaLight(surfaces, instance_index, 0), sphere_(sphere) {}

    LightSample sample(const Receiver& receiver, const Vec2& u) const override {
        const float sin2 = sin2_from(receiver);
        if (sin2 >= nearest) return AreaLight::sample(receiver, u);
        // The angle at the centre is found from the one at the receiver, with no intersection that could miss.
        const float drop = u.x * one_minus_cos_from_sin2(sin2), sin2_theta = drop * (2 - drop);
        const float cos_at_centre = sin2_theta / std::sqrt(sin2) + (1 - drop) * safe_sqrt(1 - sin2_theta / sin2);
        const Vec2 around = unit_circle(u.y) * safe_sqrt(1 - square(cos_at_centre));
        const Frame frame = Frame::about(normalize(receiver.position - sphere_.center()));
        Spot spot{sphere_.facing(Vec3d(frame.to_world({around.x, around.y, cos_at_centre})).normalized())};
        spot.point.time = receiver.time;
        return seen_from(receiver, spot, 1 / (2 * pi * one_minus_cos_from_sin2(sin2)));
    }

    float pdf(const Receiver& receiver, const Anchor& point, const Vec3& direction) const override {
        const float sin2 = sin2_from(receiver);
        return sin2 >= nearest ? AreaLight::pdf(receiver, point, direction)
                               : 1 / (2 * pi * one_minus_cos_from_sin2(sin2));
    }

private:
    static constexpr float nearest = 0.9999f;

    float sin2_from(const Receiver& receiver) const {
        return square(sphere_.radius()) / (receiver.position - sphere_.center()).length2();
    }

    const Sphere& sphere_;
};

}  // namespace

std::unique_ptr<Light> make_shape_light(const Surfaces& surfaces, uint32_t instance, uint32_t part) {
    const Instance& placement = surfaces.world.instances[instance];
    const auto* sphere = dynamic_cast<const Sphere*>(surfaces.world.geometry_of(instance).shape.get());
    if (sphere && !placement.transformed && !placement.flipped)
        return std::make_unique<SphereLight>(surfaces, instance, *sphere);
    return std::make_unique<AreaLight>(surfaces, instance, part);
}

}  // namespace kaustik
