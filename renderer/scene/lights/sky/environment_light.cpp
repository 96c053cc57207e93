#include "accel/geometry/transform.h"
#include "accel/math/frame.h"
#include "materials/base/image/read_image.h"
#include "renderer/sampling/lat_long.h"
#include "renderer/scene/lights/distant_light.h"
#include "renderer/scene/lights/light_types.h"
#include "renderer/scene/lights/sky/distant_sources.h"
#include "renderer/scene/lights/sky/sky_layouts.h"
#include "renderer/scene/lights/sky_map.h"
#include "renderer/scene/lights/strength.h"
#include "renderer/scene/placement/transforms.h"

namespace kaustik {
namespace {

class UniformSky final : public DistantLight {
public:
    explicit UniformSky(const Rgb& radiance) : radiance_(radiance) {}

    LightSample sample(const Receiver& receiver, const Vec2& u) const override {
        const Vec3 direction = receiver.normal == Vec3(0)
                                   ? sample_sphere(u)
                                   : Frame::about(receiver.normal).to_world(sample_cosine_hemisphere(u));
        return {.direction = direction, .radiance = radiance_, .pdf = pdf(receiver, {}, direction)};
    }

    float pdf(const Receiver& receiver, const Anchor&, const Vec3& direction) const override {
        return inv_pi * (receiver.normal == Vec3(0) ? 0.25f : std::max(dot(receiver.normal, direction), 0.f));
    }

    Rgb radiance(const Vec3&) const override { return radiance_; }
    float fluence() const override { return 4 * pi * mean(radiance_); }

private:
    Rgb radiance_;
};

Rgb sky_irradiance(const LightImage& map, const Vec3& normal) {
    // A coarse map is cut finer, for the sake of the cosine.
    const int columns = map.width() * (1 + 255 / map.width()), rows = map.height() * (1 + 127 / map.height());
    Vec3d sum(0);
    for (int row = 0; row < rows; ++row) {
        const float solid_angle = row_solid_angle(row, rows) / float(columns);
        for (int column = 0; column < columns; ++column) {
            const Vec2 position((float(column) + 0.5f) / float(columns), (float(row) + 0.5f) / float(rows));
            sum += Vec3d(map.at(position) * (std::max(dot(lat_long_direction(position), normal), 0.f) * solid_angle));
        }
    }
    return Vec3(sum);
}

Frame sky_rotation(const Parameters& light) {
    const Value& rotation = light["rotation"];
    const Matrix turn = read_rotation(rotation.is(Value::Kind::object)
                                          ? rotation
                                          : Value::object({{"axis", Vec3(0, 1, 0)}, {"degrees", rotation.number()}}));
    const Matrix m = turn * read_transform(light["transform"]);
    const auto axis = [&](int i) { return Vec3(Vec3d(m[i][0], m[i][1], m[i][2]).normalized()); };
    Frame frame{axis(0), axis(1), axis(2)};
    if (std::abs(dot(frame.x, frame.y)) + std::abs(dot(frame.y, frame.z)) + std::abs(dot(frame.z, frame.x)) > 1e-3f)
        light.fail("transform", "the 'transform' of a sky may turn and mirror it, but not distort it");
    return frame;
}

std::unique_ptr<Light> make_sky(const Parameters& light, LoadContext& context) {
    Rgb scale = light.colour("radiance");
    if (!light.has("file")) {
        if (light.sets("layout")) light.fail("layout", "'layout' needs a 'file'");
        if (light.has("lux")) scale *= strength_factor(light["lux"], pi * luminance(scale));
        return std::make_unique<UniformSky>(scale);
    }
    LightImage map =
        as_lat_long(read_image(light.path("file"), ColourSpace::automatic, context, light.location("file")), light);
    const Frame rotation = sky_rotation(light);
    if (light.has("lux"))
        scale *= strength_factor(light["lux"], luminance(scale * sky_irradiance(map, rotation.to_local({0, 1, 0}))));
    return make_mapped_sky(std::move(map), scale, rotation);
}

}  // namespace

std::unique_ptr<Light> make_mapped_sky(LightImage map, const Rgb& scale, const Frame& rotation) {
    return std::make_unique<SkyMap>(std::move(map), scale, rotation);
}

LightTable::Entry environment_light() {
    return {{"environment",
             "Light from all around: a uniform sky, or a map.",
             {optional("radiance", types::colour(), 1, "Of a uniform sky; it scales a map."),
              optional("file", types::text(), {}, "An image of all directions."), sky_layout_parameter(),
              optional("rotation", types::either({types::number(), types::record(rotation_declaration)}), 0,
                       "Turns the map: degrees about +y, or an axis and an angle."),
              optional("transform", transform_type(), Value::list(), "Steps that then turn or mirror the map."),
              lux_parameter("an open surface that faces +y")}},
            [](const Parameters& light, LightList& list, LoadContext& context) {
                list.lights.push_back(make_sky(light, context));
            }};
}

}  // namespace kaustik
