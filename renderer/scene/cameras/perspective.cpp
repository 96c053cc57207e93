#include "materials/optics/warp.h"
#include "renderer/scene/cameras/camera_types.h"

namespace kaustik {
namespace {

/// A thin lens, or a pinhole when the aperture is 0.
class Perspective final : public Projection {
public:
    Perspective(const Parameters& camera, const Vec2& film_size)
        : centre_(principal_point(camera, film_size)),
          pixel_size_(pixel_size(camera, film_size, 2 * std::tan(camera["fov"].number() * std::numbers::pi / 360))),
          pixel_side_(pixel_size_.y * std::sqrt(camera.number("pixel_aspect"))),
          aperture_radius_(camera.number("aperture_radius")),
          focus_distance_(camera.has("focus_distance") ? camera.number("focus_distance") : look_distance(camera)) {}

    CameraRay ray(const Vec2& pixel, const Vec2& u_lens) const override {
        const Vec3 lens = lens_point(u_lens);
        Vec3 toward((pixel.x - centre_.x) * pixel_size_.x, (centre_.y - pixel.y) * pixel_size_.y, -1);
        if (aperture_radius_ > 0) toward -= lens / focus_distance_;
        const float cosine = 1 / std::sqrt(toward.length2());
        return {{lens, toward * cosine}, {.spread = pixel_side_ * cosine * std::sqrt(cosine)}};
    }

    std::optional<CameraLink> link(const Vec3& point, const Vec2& u_lens) const override {
        const float depth = -point.z;
        if (!(depth > 0)) return {};
        const Vec3 lens = lens_point(u_lens), toward = (point - lens) / depth;
        const Vec3 on_film = (toward + lens / focus_distance_) / Vec3(pixel_size_.x, pixel_size_.y, 1);
        return CameraLink{centre_ + Vec2(on_film.x, -on_film.y), {lens}, square(pixel_side_ * depth) / toward.length()};
    }

private:
    Vec3 lens_point(const Vec2& u) const {
        if (aperture_radius_ == 0) return Vec3(0);
        const Vec2 point = sample_disk(u) * aperture_radius_;
        return {point.x, point.y, 0};
    }

    Vec2 centre_;
    Vec2 pixel_size_;   // at unit depth
    float pixel_side_;  // of a square of the same area
    float aperture_radius_, focus_distance_;
};

}  // namespace

CameraTable::Entry perspective_camera() {
    return {{"perspective", "A pinhole, or a thin lens with depth of field.",
             with_frame_parameters(
                 {optional("fov", types::between(0, 180), 40, "The full angle along 'fov_axis', in degrees."),
                  optional("aperture_radius", types::number(0), 0, "Of the lens, in scene units; 0 is a pinhole."),
                  optional("focus_distance", types::positive(), {},
                           "The depth that is sharp; by default, of 'look_at'.")})},
            [](const Parameters& camera, const Vec2& film_size) -> std::unique_ptr<Projection> {
                return std::make_unique<Perspective>(camera, film_size);
            }};
}

}  // namespace kaustik
