#include "renderer/sampling/lat_long.h"
#include "renderer/scene/cameras/camera_types.h"

namespace kaustik {
namespace {

class Panoramic final : public Projection {
public:
    Panoramic(const Vec2& film_size, bool mirror) : size_(film_size), sides_(mirror ? -1 : 1, 1, 1) {}

    CameraRay ray(const Vec2& pixel, const Vec2& /*u_lens*/) const override {
        // A wide filter reaches past the poles, where the picture is mirrored.
        const Vec3 direction =
            lat_long_direction({pixel.x / size_.x, std::abs(std::remainder(pixel.y / size_.y, 2.f))});
        return {{Vec3(0), direction * sides_}, {.spread = std::sqrt(pixel_solid_angle(direction))}};
    }

    std::optional<CameraLink> link(const Vec3& point, const Vec2& /*u_lens*/) const override {
        const Vec3 direction = point.normalized();
        const float pixel_area = pixel_solid_angle(direction) * point.length2();
        if (!(pixel_area > 0)) return {};
        return CameraLink{lat_long_position(direction * sides_) * size_, {Vec3(0)}, pixel_area};
    }

    bool wraps() const override { return true; }

private:
    float pixel_solid_angle(const Vec3& direction) const { return lat_long_stretch(direction) / (size_.x * size_.y); }

    Vec2 size_;
    Vec3 sides_;
};

}  // namespace

CameraTable::Entry panoramic_camera() {
    return {{"panoramic", "The whole sphere of directions, laid out as a lat-long environment map.", {}},
            [](const Parameters& camera, const Vec2& film_size) -> std::unique_ptr<Projection> {
                return std::make_unique<Panoramic>(film_size, camera.flag("mirror"));
            }};
}

}  // namespace kaustik
