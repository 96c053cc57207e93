#include <optional>

#include "materials/base/image/read_image.h"
#include "renderer/scene/lights/lamps/beam.h"
#include "renderer/scene/lights/light_image.h"
#include "renderer/scene/lights/light_types.h"
#include "renderer/scene/lights/point_light.h"
#include "renderer/scene/lights/strength.h"

namespace kaustik {
namespace {

/// Throws a slide so that a wall facing it is lit evenly: intensity grows as 1/cos³ off the axis.
class ProjectorLight final : public PointLight {
public:
    /// `size` is that of the picture at unit distance.
    ProjectorLight(const Parameters& light, Image slide, const Vec2& size)
        : PointLight(light.vector("position"), rated_colour(light, "intensity", size.x * size.y)),
          frame_(beam_frame(light, "up")),
          size_(size),
          slide_(std::move(slide), false),
          distribution_(slide_.distribution(peak())) {
        for (int row = 0; row < slide_.height(); ++row)
            brightness_ += mean(slide_.row_mean(row) * peak()) / float(slide_.height());
    }

    float emit_pdf(const Anchor&, const Vec3& direction) const override {
        const std::optional<Crossing> at = crossing(direction);
        return at ? distribution_.pdf(at->position) * at->stretch / (size_.x * size_.y) : 0;
    }

    float power() const override { return brightness_ * size_.x * size_.y; }

    LightBounds bounds() const override {
        return beam_bounds(position(), frame_.z, std::atan(size_.length() / 2), brightness_);
    }

private:
    struct Crossing {
        Vec2 position;  // on the slide
        float stretch;  // area at unit distance per solid angle
    };

    std::optional<Crossing> crossing(const Vec3& direction) const {
        const Vec3 local = frame_.to_local(direction);  // x is to the left
        const Vec2 offset = Vec2(local.x, local.y) / (size_ * local.z);
        if (!(local.z > 0 && std::abs(offset.x) <= 0.5f && std::abs(offset.y) <= 0.5f)) return {};
        return Crossing{Vec2(0.5f) - offset, 1 / (local.z * local.z * local.z)};
    }

    Rgb intensity(const Vec3& direction) const override {
        const std::optional<Crossing> at = crossing(direction);
        return at ? Rgb(peak() * slide_.at(at->position) * at->stretch) : Rgb(0);
    }

    Vec3 sample_direction(const Vec2& u) const override {
        const Vec2 point = (Vec2(0.5f) - distribution_.sample(u).position) * size_;
        return normalize(frame_.to_world({point.x, point.y, 1}));
    }

    Frame frame_;
    Vec2 size_;
    LightImage slide_;
    ImageDistribution distribution_;
    float brightness_ = 0;
};

void add_projector(const Parameters& light, LightList& list, LoadContext& context) {
    Image slide = read_image(light.path("file"), ColourSpace::automatic, context, light.location("file"));
    const float height = 2 * std::tan(radians(light.number("fov") / 2));
    const Vec2 size(height * float(slide.width) / float(slide.height), height);
    list.lights.push_back(std::make_unique<ProjectorLight>(light, std::move(slide), size));
}

}  // namespace

LightTable::Entry projector_light() {
    return {{"projector", "Throws a picture from one point. Its strength is that with a white slide.",
             with_power_parameters(
                 {required("position", types::vector(), "Where it is."),
                  required("direction", types::vector(), "Of the beam, of any length."),
                  required("file", types::text(), "The slide, an image."),
                  optional("up", types::vector(), Vec3(0, 1, 0), "The direction that is up in the picture."),
                  optional("fov", types::number(0.01, 179), 30, "The full vertical angle, in degrees."),
                  optional("intensity", types::colour(), 1, "Power per steradian, on the axis.")},
                 candela_parameter())},
            add_projector};
}

}  // namespace kaustik
