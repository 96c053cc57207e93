#include "accel/motion.h"

#include "accel/transform.h"

namespace kaustik {
namespace {

Affine to_affine(const Matrix& m) {
    const auto row = [&](int i) { return Vec3(Vec3d(m[i][0], m[i][1], m[i][2])); };
    return {row(0), row(1), row(2), row(3)};
}

Matrix to_matrix(const Affine& a) {
    return {a.x.x, a.x.y, a.x.z, 0, a.y.x,      a.y.y,      a.y.z,      0,
            a.z.x, a.z.y, a.z.z, 0, a.origin.x, a.origin.y, a.origin.z, 1};
}

}  // namespace

Pose Pose::of(const Matrix& to_world) {
    return {to_affine(to_world), to_affine(to_world.inverse())};
}

Box3 Pose::place(const Box3& local) const {
    Box3 box;
    for (int corner = 0; corner < 8; ++corner) {
        const Vec3 p(corner & 1 ? local.max.x : local.min.x, corner & 2 ? local.max.y : local.min.y,
                     corner & 4 ? local.max.z : local.min.z);
        const Vec3 margin = to_world.magnitudes(p) * (16 * rounding_error);
        box.extendBy(Box3(to_world.point(p) - margin, to_world.point(p) + margin));
    }
    return box;
}

SurfacePoint Pose::place(const SurfacePoint& local) const {
    SurfacePoint point;
    const Vec3 normal = to_object.pull_normal(local.normal);
    const float thickness = 1 / std::sqrt(normal.length2());  // world distance per local distance, across the surface
    point.position = to_world.point(local.position);
    point.normal = normal * thickness;
    point.shading_normal = local.shading_normal == local.normal
                               ? point.normal
                               : normalize(to_object.pull_normal(local.shading_normal) * thickness);
    // The point is rounded on its way out of the geometry's space, and the next ray on its way back in.
    const float out = 6 * rounding_error * dot(abs(point.normal), to_world.magnitudes(local.position));
    const float in = 5 * rounding_error * dot(abs(local.normal), to_object.magnitudes(point.position));
    point.clearance = out + (local.clearance + in) * thickness;
    return point;
}

Motion::Motion(const std::function<Matrix(double)>& transform_at) {
    // A full turn then strays from its circle by 0.03% of the radius; the count is divisible by 2, 3, 4, 5, 6 and 8,
    // so that evenly spaced keys fall on entries.
    constexpr int intervals = 120;
    for (int i = 0; i <= intervals; ++i) steps_.push_back(to_affine(transform_at(double(i) / intervals)));
}

Pose Motion::pose_at(float time) const {
    const float place = std::clamp(time, 0.f, below_one) * float(steps_.size() - 1);
    const size_t index = std::min(size_t(place), steps_.size() - 2);
    const Affine &a = steps_[index], &b = steps_[index + 1];
    const auto blend = [f = place - float(index)](const Vec3& from, const Vec3& to) { return from + (to - from) * f; };
    return Pose::of(to_matrix({blend(a.x, b.x), blend(a.y, b.y), blend(a.z, b.z), blend(a.origin, b.origin)}));
}

Box3 Motion::sweep(const Box3& local) const {
    Box3 box;
    for (const Affine& step : steps_) box.extendBy(Pose{step, {}}.place(local));
    return box;
}

}  // namespace kaustik
