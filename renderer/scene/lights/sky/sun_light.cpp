#include "accel/math/frame.h"
#include "materials/optics/warp.h"
#include "renderer/scene/lights/cone.h"
#include "renderer/scene/lights/distant_light.h"
#include "renderer/scene/lights/light_types.h"
#include "renderer/scene/lights/sky/distant_sources.h"
#include "renderer/scene/lights/strength.h"

namespace kaustik {
namespace {

/// A disk of even radiance.
class SunLight final : public DistantLight {
public:
    SunLight(const Vec3& travel, const Rgb& irradiance, float half_angle)
        : frame_(Frame::about(-travel)),
          radiance_(irradiance / (pi * square(std::sin(half_angle)))),
          opening_(one_minus_cos(half_angle)),
          rounded_opening_(one_minus_cos(half_angle + 8 * rounding_error)),
          pdf_(1 / (2 * pi * opening_)) {}

    LightSample sample(const Receiver&, const Vec2& u) const override {
        return {.direction = frame_.to_world(sample_cone(u, opening_)), .radiance = radiance_, .pdf = pdf_};
    }

    float pdf(const Receiver&, const Anchor&, const Vec3& direction) const override {
        return one_minus_cos(direction, frame_.z) <= rounded_opening_ ? pdf_ : 0;
    }

    Rgb radiance(const Vec3& direction) const override {
        return one_minus_cos(direction, frame_.z) <= opening_ ? radiance_ : Rgb(0);
    }

    float fluence() const override { return mean(radiance_) / pdf_; }

private:
    Frame frame_;
    Rgb radiance_;
    float opening_;
    float rounded_opening_;  // holds the samples that rounding moves over the rim
    float pdf_;
};

}  // namespace

std::unique_ptr<Light> make_sun(const Vec3& travel, const Rgb& irradiance, float half_angle) {
    return std::make_unique<SunLight>(travel, irradiance, half_angle);
}

LightTable::Entry sun_light() {
    return {{"sun",
             "A distant disk, which casts soft shadows and shows in mirrors.",
             {required("direction", types::vector(), "Of travel, of any length."),
              optional("irradiance", types::colour(), 1, "Power per unit area of a surface that faces it."),
              optional("angular_diameter", types::number(0.01, 180), 0.53, "In degrees."),
              lux_parameter("a surface that faces it")}},
            [](const Parameters& light, LightList& list, LoadContext&) {
                list.lights.push_back(make_sun(light.direction("direction"), rated_colour(light, "irradiance"),
                                               radians(light.number("angular_diameter") / 2)));
            }};
}

}  // namespace kaustik
