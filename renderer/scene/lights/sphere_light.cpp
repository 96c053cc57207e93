#include "accel/shapes/sphere.h"
#include "renderer/scene/lights/area_light.h"
#include "renderer/scene/lights/plain_lamps.h"

namespace kaustik {
namespace {

class SphereLight final : public AreaLight {
public:
    SphereLight(const Surfaces& surfaces, uint32_t instance_index, const Sphere& sphere)
        : AreaLight(surfaces, instance_index, 0), lamp_{sphere.center(), sphere.radius(), even_radiance()} {
        plain = &lamp_;
    }

    LightSample sample(const Receiver& receiver, const Vec2& u) const override {
        if (!lamp_.is_clear_of(receiver.position)) return AreaLight::sample(receiver, u);
        return seen_from(receiver, {lamp_.pick(receiver, u)}, lamp_.pdf(receiver.position));
    }

    float pdf(const Receiver& receiver, const Anchor& point, const Vec3& direction) const override {
        return lamp_.is_clear_of(receiver.position) ? lamp_.pdf(receiver.position)
                                                    : AreaLight::pdf(receiver, point, direction);
    }

private:
    BallLamp lamp_;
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
