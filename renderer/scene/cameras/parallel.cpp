#include "renderer/scene/cameras/camera_types.h"

namespace kaustik {
namespace {

/// Parallel rays from the plane z = 0. A point one unit deeper appears moved by `slant`.
class ParallelProjection final : public Projection {
public:
    ParallelProjection(const Parameters& camera, const Vec2& film_size, const Vec2& slant)
        : centre_(principal_point(camera, film_size)),
          pixel_size_(pixel_size(camera, film_size, camera.number("height"))),
          toward_(-slant.x, -slant.y, -1),
          axis_origin_(Vec3(slant.x, slant.y, 0) * look_distance(camera)),
          beam_width_(pixel_size_.y * std::sqrt(camera.number("pixel_aspect")) / std::sqrt(toward_.length())) {}

    CameraRay ray(const Vec2& pixel, const Vec2& /*u_lens*/) const override {
        const Vec3 origin =
            axis_origin_ + Vec3((pixel.x - centre_.x) * pixel_size_.x, (centre_.y - pixel.y) * pixel_size_.y, 0);
        return {{origin, normalize(toward_)}, {.width = beam_width_}};
    }

    std::optional<CameraLink> link(const Vec3& point, const Vec2& /*u_lens*/) const override {
        if (!(point.z < 0)) return {};
        const Vec3 origin = point + toward_ * point.z, on_film = origin - axis_origin_;
        return CameraLink{centre_ + Vec2(on_film.x, -on_film.y) / pixel_size_, {origin}, square(beam_width_)};
    }

private:
    Vec2 centre_;
    Vec2 pixel_size_;
    Vec3 toward_;
    Vec3 axis_origin_;  // of the ray that meets "look_at"
    float beam_width_;
};

Parameter height_parameter() {
    return required("height", types::positive(), "Of the view along 'fov_axis', in scene units.");
}

}  // namespace

CameraTable::Entry orthographic_camera() {
    return {
        {"orthographic", "Parallel rays at right angles to the picture.", with_frame_parameters({height_parameter()})},
        [](const Parameters& camera, const Vec2& film_size) -> std::unique_ptr<Projection> {
            return std::make_unique<ParallelProjection>(camera, film_size, Vec2(0));
        }};
}

CameraTable::Entry oblique_camera() {
    return {
        {"oblique", "Slanted parallel rays: planes that face the camera keep their true shape.",
         with_frame_parameters(
             {height_parameter(),
              optional("angle", types::number(-360, 360), 45, "Of receding lines, in degrees from the right."),
              optional("depth_scale", types::number(0, 100), 0.5, "Their length: 0.5 is cabinet, 1 is cavalier.")})},
        [](const Parameters& camera, const Vec2& film_size) -> std::unique_ptr<Projection> {
            const float angle = radians(camera.number("angle"));
            const Vec2 slant = Vec2(std::cos(angle), std::sin(angle)) * camera.number("depth_scale");
            return std::make_unique<ParallelProjection>(camera, film_size, slant);
        }};
}

}  // namespace kaustik
