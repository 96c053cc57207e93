#pragma once

#include <memory>
#include <optional>

#include "accel/geometry/motion.h"

namespace kaustik {

struct Family;
class Value;

/// How a pixel's beam grows: at distance d it covers the area width² + (spread·d)², seen head-on. One of the two is 0
/// at the lens.
struct Beam {
    float width = 0, spread = 0;

    float width_at(float distance) const { return width + spread * distance; }
};

struct CameraRay {
    Ray ray;  // of unit length
    Beam beam;
    float skipped = 0;  // from the lens to the near plane, where the ray starts
};

/// How a point is seen.
struct CameraLink {
    Vec2 pixel;        // may be outside the frame, where wide filters still reach
    Anchor lens;       // or where the way to it crosses the near plane
    float pixel_area;  // what one pixel covers at the point, seen head-on
};

/// A camera in its own space: at the origin, looking down −z with y up. Positions on the film are in pixels from the
/// top left corner.
class Projection {
public:
    virtual ~Projection() = default;
    virtual CameraRay ray(const Vec2& pixel, const Vec2& u_lens) const = 0;
    virtual std::optional<CameraLink> link(const Vec3& point, const Vec2& u_lens) const = 0;
    /// Whether the right edge continues at the left.
    virtual bool wraps() const { return false; }
};

class Camera {
public:
    /// From a validated member of `camera_family`.
    Camera(const Value& description, int width, int height);

    /// From the near plane to the far one.
    CameraRay ray(const Vec2& pixel, const Vec2& u_lens, float time) const;
    CameraRay unclipped_ray(const Vec2& pixel, const Vec2& u_lens, float time) const;
    /// For paths from the lights. Empty if the point is behind the camera.
    std::optional<CameraLink> link(const Anchor& point, const Vec2& u_lens) const;

    Vec3 position() const { return to_world_.origin; }
    float near_depth() const { return near_; }
    float far_depth() const { return far_; }
    bool moves() const { return motion_.has_value(); }
    bool wraps() const { return projection_->wraps(); }
    int width() const { return width_; }
    int height() const { return height_; }

private:
    CameraRay placed(const CameraRay& local, float time) const;
    /// What the clipping planes measure along a direction of unit length; for a panorama, distance.
    float depth_of(const Vec3& local) const { return wraps() ? local.length() : -local.z; }

    std::unique_ptr<Projection> projection_;
    Affine to_world_;  // rigid
    std::optional<Motion> motion_;
    int width_, height_;
    float near_ = 0, far_ = infinity;
};

const Family& camera_family();

}  // namespace kaustik
