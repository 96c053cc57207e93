#include "integrators/raster/view.h"

#include "accel/math/frame.h"

namespace kaustik::raster {

View::View(const Vec3d& origin, const Vec3d& direction, const Vec3d& right, const Vec3d& down, bool is_parallel,
           const Imath::V2i& size, double nearest)
    : width(size.x),
      height(size.y),
      parallel(is_parallel),
      origin_(origin),
      direction_(direction),
      right_(right),
      down_(down),
      nearest_(nearest),
      pixel_size_(down.length()) {
    const double volume = right.cross(down).dot(direction);
    const Vec3d depth = right.cross(down) / volume;
    const auto set_column = [&](int column, const Vec3d& gradient, double at_origin = 0) {
        for (int i = 0; i < 3; ++i) to_clip[i][column] = gradient[i];
        to_clip[3][column] = at_origin - gradient.dot(origin);
    };
    set_column(0, down.cross(direction) / volume);
    set_column(1, direction.cross(right) / volume);
    set_column(parallel ? 2 : 3, parallel ? -depth : depth);
    set_column(parallel ? 3 : 2, Vec3d(0), 1);
}

View View::of(const Camera& camera, const Vec2& offset, const Vec2& u_lens, float time, double nearest) {
    // The rays through the corners of a square on the film fix the projection, whatever the lens does.
    const auto side = float(std::max(camera.width(), camera.height()));
    const auto corner = [&](float x, float y) { return camera.unclipped_ray(Vec2(x, y) * side, u_lens, time).ray; };
    const Ray first = corner(0, 0), across = corner(1, 0), below = corner(0, 1), last = corner(1, 1);
    const bool is_parallel = first.direction == last.direction;
    Vec3d origin(first.origin), direction(first.direction);
    Vec3d right = Vec3d(across.origin) - origin, down = Vec3d(below.origin) - origin;
    if (!is_parallel) {
        // Scaled to reach one plane, the four directions make a parallelogram.
        const Vec3d b(across.direction), c(below.direction), d(last.direction);
        const double scale = 1 / b.cross(c).dot(d);
        right = b * (direction.cross(c).dot(d) * scale) - direction;
        down = c * (b.cross(direction).dot(d) * scale) - direction;
        const double distance = std::abs(right.cross(down).normalized().dot(direction));
        for (Vec3d* vector : {&direction, &right, &down}) *vector /= distance;
    }
    right /= side;
    down /= side;
    (is_parallel ? origin : direction) += right * (0.5 + offset.x) + down * (0.5 + offset.y);
    // A parallel view measures depth along its rays, which may be slanted.
    const double per_depth = is_parallel ? 1 / std::abs(right.cross(down).normalized().dot(direction)) : 1;
    View view(origin, direction, right, down, is_parallel, {camera.width(), camera.height()},
              std::max(is_parallel ? 0 : nearest, camera.near_depth() * per_depth));
    view.farthest = camera.far_depth() * per_depth;
    view.mirrored = right.cross(down).dot(direction) < 0;
    return view;
}

View View::cube_face(const Vec3& centre, int face, int side, double nearest) {
    const int axis = face / 2;
    Vec3d ahead(0), right(0), down(0);
    ahead[axis] = right[(axis + 1) % 3] = face % 2 ? -1 : 1;
    down[(axis + 2) % 3] = 1;
    const double step = 2. / (side - 1);
    return {Vec3d(centre), ahead - right - down, right * step, down * step, false, Imath::V2i(side), nearest};
}

View View::along(const Vec3& direction, const Vec3& start, double width, int side) {
    const Frame frame = Frame::about(direction);
    const Vec3d right = Vec3d(frame.x) * width, down = Vec3d(frame.y) * width;
    return {Vec3d(start) - (right + down) / 2.,
            Vec3d(direction),
            right / (side - 1.),
            down / (side - 1.),
            true,
            Imath::V2i(side),
            0};
}

CubePlace::CubePlace(const Vec3& direction) {
    const Vec3 size = abs(direction);
    const int axis = size.x > std::max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
    face = 2 * axis + (direction[axis] < 0);
    position =
        Vec2(direction[(axis + 1) % 3] / direction[axis], direction[(axis + 2) % 3] / size[axis]) / 2 + Vec2(0.5f);
}

}  // namespace kaustik::raster
