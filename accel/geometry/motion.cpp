#include "accel/geometry/motion.h"

#include "accel/geometry/transform.h"

namespace kaustik {
namespace {

Affine to_affine(const Matrix& m) {
    const auto row = [&](int i) { return Vec3(Vec3d(m[i][0], m[i][1], m[i][2])); };
    return {row(0), row(1), row(2), row(3)};
}

/// Not finite if the map is singular, so that no ray hits what it places.
Affine invert(const Affine& map) {
    const Vec3d x(map.x), y(map.y), z(map.z), origin(map.origin);
    const double scale = 1 / x.dot(y.cross(z));
    const Vec3d a = y.cross(z) * scale, b = z.cross(x) * scale, c = x.cross(y) * scale;  // the inverse's rows
    return {Vec3(Vec3d(a.x, b.x, c.x)), Vec3(Vec3d(a.y, b.y, c.y)), Vec3(Vec3d(a.z, b.z, c.z)),
            Vec3(-Vec3d(a.dot(origin), b.dot(origin), c.dot(origin)))};
}

constexpr Vec3 Affine::*affine_columns[]{&Affine::x, &Affine::y, &Affine::z, &Affine::origin};

/// The largest second difference, relative to the length of an axis or of the origin's path. Linear interpolation
/// strays from a smooth curve by an eighth of it.
float worst_bend(const std::vector<Affine>& steps) {
    float worst = 0;
    for (const auto column : affine_columns) {
        float size = 0, path = 0, bend = 0;
        for (size_t i = 1; i + 1 < steps.size(); ++i) {
            const Vec3 &before = steps[i - 1].*column, &now = steps[i].*column, &after = steps[i + 1].*column;
            size = std::max(size, now.length());
            path = std::max({path, (now - steps[0].*column).length(), (after - steps[0].*column).length()});
            bend = std::max(bend, ((after - now) - (now - before)).length());
        }
        if (bend > 8 * rounding_error * size) worst = std::max(worst, bend / (column == &Affine::origin ? path : size));
    }
    return worst;
}

/// Whether the first and last step give all others, but for rounding.
bool is_straight(const std::vector<Affine>& steps) {
    for (const auto column : affine_columns) {
        const Vec3 &first = steps.front().*column, &last = steps.back().*column;
        const float tolerance = 4 * rounding_error * (first.length() + last.length());
        for (size_t i = 0; i < steps.size(); ++i)
            if ((first + (last - first) * (float(i) / float(steps.size() - 1)) - steps[i].*column).length() > tolerance)
                return false;
    }
    return true;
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
    const Vec3 gains = abs(to_object.x) + abs(to_object.y) + abs(to_object.z);
    point.distortion = std::max(local.distortion, dot(abs(local.normal), gains) * thickness);
    return point;
}

Motion::Motion(const std::function<Matrix(double)>& transform_at) {
    // The count is divisible by 2, 3, 4, 5, 6 and 8, so that evenly spaced keys fall on entries. A full turn needs no
    // more; a spinning wheel does.
    for (int intervals = 120; intervals <= 120 * 64; intervals *= 4) {
        steps_.clear();
        for (int i = 0; i <= intervals; ++i) steps_.push_back(to_affine(transform_at(double(i) / intervals)));
        if (worst_bend(steps_) < 0.01f) break;
    }
    if (is_straight(steps_)) steps_ = std::vector{steps_.front(), steps_.back()};
}

Pose Motion::pose_at(float time) const {
    const float place = (time > 0 ? std::min(time, below_one) : 0) * float(steps_.size() - 1);
    const size_t index = std::min(size_t(place), steps_.size() - 2);
    const Affine &a = steps_[index], &b = steps_[index + 1];
    const auto blend = [f = place - float(index)](const Vec3& from, const Vec3& to) { return from + (to - from) * f; };
    const Affine to_world{blend(a.x, b.x), blend(a.y, b.y), blend(a.z, b.z), blend(a.origin, b.origin)};
    return {to_world, invert(to_world)};
}

Box3 Motion::sweep(const Box3& local) const {
    Box3 box;
    for (const Affine& step : steps_) box.extendBy(Pose{step, {}}.place(local));
    return box;
}

}  // namespace kaustik
