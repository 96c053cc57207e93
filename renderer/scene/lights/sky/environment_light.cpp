#include "accel/geometry/transform.h"
#include "accel/math/frame.h"
#include "materials/base/image/read_image.h"
#include "renderer/sampling/lat_long.h"
#include "renderer/scene/lights/distant_light.h"
#include "renderer/scene/lights/light_types.h"
#include "renderer/scene/lights/sky/distant_sources.h"
#include "renderer/scene/lights/sky/sky_layouts.h"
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

/// Stands in for a Frame, at no cost.
struct Unrotated {
    static const Vec3& to_local(const Vec3& v) { return v; }
    static const Vec3& to_world(const Vec3& v) { return v; }
};

/// The solid angle of a row of a lat-long map.
float row_solid_angle(int row, int rows) {
    return 4 * pi * std::sin(pi * (float(row) + 0.5f) / float(rows)) * std::sin(pi / 2 / float(rows));
}

template <class Rotation>
class MappedSky final : public SkyMap {
public:
    MappedSky(LightImage map, const Rgb& scale, const Rotation& rotation)
        : map_(std::move(map)), scale_(scale), rotation_(rotation) {
        for (int row = 0; row < map_.height(); ++row)
            fluence_ += mean(map_.row_mean(row) * scale) * row_solid_angle(row, map_.height());
        // Dim sky is left mostly to BSDF sampling (Karlík et al. 2019), but not wholly: light paths have no other way.
        distribution_ = map_.distribution(scale, [&](int row, std::span<float> weights) {
            const float average = fluence_ * (inv_pi / 4), solid_angle = row_solid_angle(row, map_.height());
            for (float& weight : weights) weight = std::max(weight - 0.5f * average, 0.25f * weight) * solid_angle;
        });
    }

    LightSample sample(const Receiver&, const Vec2& u) const override {
        const GridDistribution::Point point = distribution_.sample(u);
        return toward(point, map_.at(point.position) * scale_);
    }

    LightSample sample_unlit(const Vec2& u) const override {
        const GridDistribution::Point point = distribution_.sample(u);
        map_.prefetch(point.position);
        return toward(point, Rgb(1));
    }

    void expect(const Vec3& direction) const override {
        map_.prefetch(lat_long_position(rotation_.to_local(direction)));
    }

    float pdf(const Receiver&, const Anchor&, const Vec3& direction) const override {
        const Vec3 local = rotation_.to_local(direction);
        return lat_long_pdf(distribution_.pdf(lat_long_position(local)), local);
    }

    Rgb radiance(const Vec3& direction) const override {
        return map_.at(lat_long_position(rotation_.to_local(direction))) * scale_;
    }

    float fluence() const override { return fluence_; }

private:
    LightSample toward(const GridDistribution::Point& point, const Rgb& arriving) const {
        const Vec3 local = lat_long_direction(point.position);
        return {.direction = rotation_.to_world(local), .radiance = arriving, .pdf = lat_long_pdf(point.pdf, local)};
    }

    LightImage map_;
    Rgb scale_;
    Rotation rotation_;
    ImageDistribution distribution_;
    float fluence_ = 0;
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
    if (rotation.x == Vec3(1, 0, 0) && rotation.y == Vec3(0, 1, 0) && rotation.z == Vec3(0, 0, 1))
        return std::make_unique<MappedSky<Unrotated>>(std::move(map), scale, Unrotated());
    return std::make_unique<MappedSky<Frame>>(std::move(map), scale, rotation);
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
