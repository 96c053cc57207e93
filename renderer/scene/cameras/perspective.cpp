#include "renderer/scene/cameras/camera_types.h"

namespace kaustik {
namespace {

ThinLens read_lens(const Parameters& camera, const Vec2& film_size) {
    const Vec2 size = pixel_size(camera, film_size, 2 * std::tan(camera["fov"].number() * std::numbers::pi / 360));
    return {principal_point(camera, film_size), size, size.y * std::sqrt(camera.number("pixel_aspect")),
            camera.number("aperture_radius"),
            camera.has("focus_distance") ? camera.number("focus_distance") : look_distance(camera)};
}

class Perspective final : public Projection {
public:
    Perspective(const Parameters& camera, const Vec2& film_size) : lens_(read_lens(camera, film_size)) {}

    CameraRay ray(const Vec2& pixel, const Vec2& u_lens) const override { return lens_.ray(pixel, u_lens); }
    const ThinLens* thin_lens() const override { return &lens_; }

    std::optional<CameraLink> link(const Vec3& point, const Vec2& u_lens) const override {
        const float depth = -point.z;
        if (!(depth > 0)) return {};
        const Vec3 lens = lens_.lens_point(u_lens), toward = (point - lens) / depth;
        const Vec3 on_film = (toward + lens / lens_.focus_distance) / Vec3(lens_.pixel_size.x, lens_.pixel_size.y, 1);
        return CameraLink{
            lens_.centre + Vec2(on_film.x, -on_film.y), {lens}, square(lens_.pixel_side * depth) / toward.length()};
    }

private:
    ThinLens lens_;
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
