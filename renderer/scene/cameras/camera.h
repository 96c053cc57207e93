#pragma once

#include <memory>
#include <optional>

#include "accel/geometry/motion.h"

namespace kaustik {

struct Family;
class Value;

/// How a pixel's beam grows: at distance d it covers the area width² + (spread·d)², seen head-on. One of the two is 0.
struct Beam {
    float width = 0, spread = 0;

    float width_at(float distance) const { return width + spread * distance; }
};

struct CameraRay {
    Ray ray;  // of unit length
    Beam beam;
};

/// How a point is seen.
struct CameraLink {
    Vec2 pixel;  // may be outside the frame, where wide filters still reach
    Anchor lens;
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

    CameraRay ray(const Vec2& pixel, const Vec2& u_lens, float time) const;
    /// For paths from the lights. Empty if the point is behind the camera.
    std::optional<CameraLink> link(const Anchor& point, const Vec2& u_lens) const;

    Vec3 position() const { return to_world_.origin; }
    bool moves() const { return motion_.has_value(); }
    bool wraps() const { return projection_->wraps(); }
    int width() const { return width_; }
    int height() const { return height_; }

private:
    std::unique_ptr<Projection> projection_;
    Affine to_world_;  // rigid
    std::optional<Motion> motion_;
    int width_, height_;
};

const Family& camera_family();

}  // namespace kaustik
