#include "materials/optics/warp.h"
#include "renderer/scene/lights/cone.h"
#include "renderer/scene/lights/lamps/beam.h"
#include "renderer/scene/lights/light_types.h"
#include "renderer/scene/lights/point_light.h"
#include "renderer/scene/lights/strength.h"

namespace kaustik {
namespace {

/// Two cones, each measured by 1 − cos of its half-angle.
struct SpotCones {
    float inner, outer;

    /// 1 in the inner cone, falling linearly in the cosine to 0 at the outer one.
    float ramp(float drop) const { return drop <= inner ? 1 : drop < outer ? (outer - drop) / (outer - inner) : 0; }
    /// The integral over all directions of the ramp, and equally of its smoothstep.
    float solid_angle() const { return pi * (inner + outer); }
};

/// How a spot fades between its cones.
struct SpotFalloff {
    enum class Law { smooth, linear, quartic } law;
    SpotCones cones;

    float at(float drop) const {
        const float t = cones.ramp(drop);
        if (law == Law::quartic) return square(square(t));
        if (law == Law::smooth || t == 0 || t == 1) return t * t * (3 - 2 * t);
        const auto half_angle = [](float one_minus_cosine) { return std::asin(std::sqrt(one_minus_cosine / 2)); };
        return (half_angle(cones.outer) - half_angle(drop)) / (half_angle(cones.outer) - half_angle(cones.inner));
    }

    /// Its integral over all directions.
    float solid_angle() const {
        if (law == Law::smooth) return cones.solid_angle();
        constexpr int steps = 256;
        float sum = 0;
        for (int i = 0; i < steps; ++i) sum += at(std::lerp(cones.inner, cones.outer, (float(i) + 0.5f) / steps));
        return 2 * pi * (cones.inner + (cones.outer - cones.inner) * sum / steps);
    }
};

class SpotLight final : public PointLight {
public:
    SpotLight(const Parameters& light, const SpotFalloff& falloff)
        : PointLight(light.vector("position"), rated_colour(light, "intensity", falloff.solid_angle())),
          frame_(Frame::about(light.direction("direction"))),
          cones_(falloff.cones),
          falloff_(falloff) {}

    float emit_pdf(const Anchor&, const Vec3& direction) const override {
        return ramp(direction) / cones_.solid_angle();
    }

    float power() const override { return mean(peak()) * falloff_.solid_angle(); }

    LightBounds bounds() const override {
        return beam_bounds(position(), frame_.z, std::acos(1 - cones_.outer), mean(peak()));
    }

private:
    float ramp(const Vec3& direction) const { return cones_.ramp(one_minus_cos(direction, frame_.z)); }

    Rgb intensity(const Vec3& direction) const override {
        return peak() * falloff_.at(one_minus_cos(direction, frame_.z));
    }

    Vec3 sample_direction(const Vec2& u) const override {
        const float swept = u.x * (cones_.inner + cones_.outer) / 2;
        const float drop = swept <= cones_.inner
                               ? swept
                               : cones_.outer - std::sqrt((1 - u.x) * (square(cones_.outer) - square(cones_.inner)));
        return frame_.to_world(sample_cone({1, u.y}, drop));
    }

    Frame frame_;
    SpotCones cones_;  // light paths follow their ramp, whatever the falloff
    SpotFalloff falloff_;
};

void add_spot(const Parameters& light, LightList& list, LoadContext&) {
    const float outer = light.number("outer_angle");
    const float inner = light.has("inner_angle") ? light.number("inner_angle") : 0.8f * outer;
    if (inner > outer) light.fail("inner_angle", "'inner_angle' cannot be above 'outer_angle'");
    list.lights.push_back(std::make_unique<SpotLight>(
        light, SpotFalloff{light.choice<SpotFalloff::Law>("falloff"),
                           {one_minus_cos(radians(inner)), one_minus_cos(radians(outer))}}));
}

}  // namespace

LightTable::Entry spot_light() {
    return {{"spot", "A cone of light from one point, with a soft edge.",
             with_power_parameters(
                 {required("position", types::vector(), "Where it is."),
                  required("direction", types::vector(), "Of the beam, of any length."),
                  optional("intensity", types::colour(), 1, "Power per steradian, in the inner cone."),
                  optional("inner_angle", types::number(0, 180), {},
                           "Degrees from the axis at which it starts to fade; by default 0.8 of 'outer_angle'."),
                  optional("outer_angle", types::number(0.01, 180), 30, "Degrees from the axis at which it ends."),
                  optional(
                      "falloff", types::one_of({"smooth", "linear", "quartic"}), "smooth",
                      "A smoothstep of the cosine, linear in the angle, or the fourth power of a ramp of the cosine.")},
                 candela_parameter())},
            add_spot};
}

}  // namespace kaustik
