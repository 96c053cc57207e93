#include "renderer/scene/lights/distant_light.h"
#include "renderer/scene/lights/light_types.h"
#include "renderer/scene/lights/strength.h"

namespace kaustik {
namespace {

class DirectionalLight final : public DistantLight {
public:
    DirectionalLight(const Vec3& travel, const Rgb& irradiance) : toward_(-travel), irradiance_(irradiance) {
        singular = true;
    }

    LightSample sample(const Receiver&, const Vec2&) const override {
        return {.direction = toward_, .radiance = irradiance_, .pdf = 1};
    }
    float pdf(const Receiver&, const Anchor&, const Vec3&) const override { return 1; }
    Rgb radiance(const Vec3&) const override { return Rgb(0); }
    float fluence() const override { return mean(irradiance_); }

private:
    Vec3 toward_;
    Rgb irradiance_;
};

}  // namespace

LightTable::Entry directional_light() {
    return {{"directional",
             "Parallel light.",
             {required("direction", types::vector(), "Of travel, of any length."),
              optional("irradiance", types::colour(), 1, "Power per unit area of a surface that faces it."),
              lux_parameter("a surface that faces it")}},
            [](const Parameters& light, LightList& list, LoadContext&) {
                list.lights.push_back(std::make_unique<DirectionalLight>(light.direction("direction"),
                                                                         rated_colour(light, "irradiance")));
            }};
}

}  // namespace kaustik
