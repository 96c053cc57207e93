#include "renderer/scene/cameras/camera.h"

#include "accel/geometry/transform.h"
#include "renderer/scene/cameras/camera_types.h"
#include "renderer/scene/placement/transforms.h"

namespace kaustik {
namespace {

const CameraTable& camera_table() {
    static const CameraTable table = [] {
        std::vector<Parameter> common{
            required("position", types::vector(), "Where the camera is."),
            required("look_at", types::vector(), "The point at the centre of the picture."),
            optional("up", types::vector(), Vec3(0, 1, 0), "The direction that is up in the picture."),
            optional("near", types::number(0), 0, "The camera sees nothing at a smaller depth."),
            optional("far", types::positive(), {}, "The camera sees only the sky at a greater depth."),
            optional("mirror", types::boolean(), false, "Swaps the left and the right of the picture.")};
        for (Parameter& parameter : placement_parameters()) common.push_back(std::move(parameter));
        return CameraTable("camera",
                           {perspective_camera(), orthographic_camera(), oblique_camera(), panoramic_camera()},
                           std::move(common), "perspective");
    }();
    return table;
}

/// Moves the camera's three vectors and builds a rigid frame on them, whatever scaling `placement` has.
Matrix view_matrix(const Parameters& camera, const Matrix& placement) {
    const Vec3d position = camera["position"].vector() * placement;
    const Vec3d back = (position - camera["look_at"].vector() * placement).normalized();
    if (back.length2() == 0) camera.fail("look_at", "'look_at' is the camera's own position");
    Vec3d up;
    placement.multDirMatrix(Vec3d(camera.direction("up")), up);
    if (up.normalized().cross(back).length() < 1e-6)
        camera.fail("up", "'up' is parallel to the view direction; give another, such as [0, 0, -1]");
    const Vec3d x = up.cross(back).normalized(), y = back.cross(x);
    return {x.x, x.y, x.z, 0, y.x, y.y, y.z, 0, back.x, back.y, back.z, 0, position.x, position.y, position.z, 1};
}

}  // namespace

const Family& camera_family() {
    return camera_table().family();
}

std::vector<Parameter> with_frame_parameters(std::vector<Parameter> others) {
    others.insert(
        others.end(),
        {optional("fov_axis", types::one_of({"vertical", "horizontal", "diagonal", "smaller", "larger"}), "vertical",
                  "Which extent of the frame the 'fov' or 'height' gives."),
         optional("pixel_aspect", types::number(1e-3, 1e3), 1, "The width of what a pixel covers, over its height."),
         optional("shift", types::list_of(types::number(-100, 100), 2, 2), Value::list({0, 0}),
                  "Slides the frame right and up, in frame heights, without turning the camera.")});
    return others;
}

Vec2 pixel_size(const Parameters& camera, const Vec2& film_size, double extent) {
    const float aspect = camera.number("pixel_aspect");
    const Vec2 frame(film_size.x * aspect, film_size.y);
    const float sides[]{frame.y, frame.x, frame.length(), std::min(frame.x, frame.y), std::max(frame.x, frame.y)};
    const auto height = float(extent / sides[camera.choice<size_t>("fov_axis")]);
    return {height * (camera.flag("mirror") ? -aspect : aspect), height};
}

Vec2 principal_point(const Parameters& camera, const Vec2& film_size) {
    const std::vector<Value>& shift = camera["shift"].children();
    return film_size / 2 +
           Vec2(-float(shift[0].number()) / camera.number("pixel_aspect"), float(shift[1].number())) * film_size.y;
}

float look_distance(const Parameters& camera) {
    const Matrix placement = read_transform(camera["transform"]);
    return float((camera["position"].vector() * placement - camera["look_at"].vector() * placement).length());
}

Camera::Camera(const Value& description, int width, int height) : width_(width), height_(height) {
    const Parameters camera = camera_table().read(description);
    const Matrix placement = read_transform(camera["transform"]);
    if (const Trajectory trajectory = read_motion(camera["motion"]))
        motion_.emplace([&](double time) { return view_matrix(camera, placement * trajectory(time)); });
    to_world_ = (motion_ ? motion_->pose_at(0) : Pose::of(view_matrix(camera, placement))).to_world;
    projection_ = camera_table().make(description, Vec2(float(width), float(height)));
    near_ = camera.number("near");
    if (camera.has("far")) far_ = camera.number("far");
    if (far_ <= near_) camera.fail("far", "'far' must be above 'near'");
}

CameraRay Camera::ray(const Vec2& pixel, const Vec2& u_lens, float time) const {
    const CameraRay local = projection_->ray(pixel, u_lens);
    return clipped(placed(local, time), depth_of(local.ray.direction));
}

CameraRay Camera::unclipped_ray(const Vec2& pixel, const Vec2& u_lens, float time) const {
    return placed(projection_->ray(pixel, u_lens), time);
}

CameraRay Camera::placed(const CameraRay& local, float time) const {
    if (!motion_) return placed_by(to_world_, local, time);
    CameraRay view = placed_by(motion_->pose_at(time).to_world, local, time);
    view.ray.direction = normalize(view.ray.direction);
    return view;
}

std::optional<CameraLink> Camera::link(const Anchor& point, const Vec2& u_lens) const {
    const Affine to_world = motion_ ? motion_->pose_at(point.time).to_world : to_world_;
    // The transpose of a rotation is its inverse.
    const Vec3 local = to_world.pull_normal(point.position - to_world.origin);
    const float depth = depth_of(local);
    std::optional<CameraLink> link = depth > near_ && depth < far_ ? projection_->link(local, u_lens) : std::nullopt;
    if (!link) return {};
    const Vec3& lens = link->lens.position;
    link->lens = {.position = to_world.point(lens + (local - lens) * (near_ / depth)), .time = point.time};
    return link;
}

}  // namespace kaustik
