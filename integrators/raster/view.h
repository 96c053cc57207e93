#pragma once

#include "accel/geometry/transform.h"
#include "renderer/scene/cameras/camera.h"

namespace kaustik::raster {

/// Homogeneous coordinates. x/w and y/w are in pixels, whose samples lie at whole numbers. z/w is the nearness: 1/depth
/// in perspective and −depth in a parallel view, so that either way it is linear across the picture.
using ClipPoint = Imath::V4d;

/// A projection that keeps lines straight.
class View {
public:
    /// With samples at `offset` from the middle of each pixel. The camera must not be panoramic.
    static View of(const Camera& camera, const Vec2& offset, const Vec2& u_lens, float time, double nearest);
    /// One of six around a point. Its outermost samples lie on the edges of the face.
    static View cube_face(const Vec3& centre, int face, int side, double nearest);
    /// Parallel, and `width` across.
    static View along(const Vec3& direction, const Vec3& start, double width, int side);

    ClipPoint project(const Vec3& point) const { return ClipPoint(point.x, point.y, point.z, 1) * to_clip; }
    /// Not negative for what is in front of the eye.
    double ahead(const ClipPoint& point) const { return (parallel ? -point.z : point.w) - nearest_; }

    /// Scaled so that it gains a depth of 1.
    Vec3d direction_at(int x, int y) const { return parallel ? direction_ : direction_ + step(x, y); }
    double depth_of(double nearness) const { return parallel ? -nearness : 1 / nearness; }
    Vec3d point_at(int x, int y, double depth) const {
        return origin_ + (parallel ? step(x, y) + direction_ * depth : direction_at(x, y) * depth);
    }
    double pixel_size_at(double depth) const { return parallel ? pixel_size_ : pixel_size_ * depth; }

    int width, height;
    bool parallel;
    bool mirrored = false;
    double farthest = infinity;  // the greatest depth that shows
    Matrix to_clip;

private:
    View(const Vec3d& origin, const Vec3d& direction, const Vec3d& right, const Vec3d& down, bool is_parallel,
         const Imath::V2i& size, double nearest);

    Vec3d step(int x, int y) const { return right_ * double(x) + down_ * double(y); }

    Vec3d origin_, direction_, right_, down_;
    double nearest_, pixel_size_;
};

/// Where a direction meets a cube of `View::cube_face`s.
struct CubePlace {
    explicit CubePlace(const Vec3& direction);

    int face;
    Vec2 position;  // from 0 to 1
};

}  // namespace kaustik::raster
