#pragma once

#include <memory>
#include <optional>

#include "accel/geometry/motion.h"
#include "materials/optics/warp.h"

namespace kaustik {

struct Family;
class Value;

/// How a pixel's beam grows: at distance d it covers the area width² + (spread·d)², seen head-on. One of the two is 0
/// at the lens.
template <class Real>
struct BeamOf {
    Real width = 0, spread = 0;

    Real width_at(Real distance) const { return width + spread * distance; }
};
using Beam = BeamOf<float>;

template <class Real>
struct CameraRayOf {
    RayOf<Real> ray;  // of unit length
    BeamOf<Real> beam;
    Real skipped = 0;  // from the lens to the near plane, where the ray starts
};
using CameraRay = CameraRayOf<float>;

/// The rays of a perspective camera, in its own space. It is a pinhole when the aperture is 0.
struct ThinLens {
    Vec2 centre;
    Vec2 pixel_size;   // at unit depth
    float pixel_side;  // of a square of the same area
    float aperture_radius, focus_distance;

    template <class Real>
    Vec3Of<Real> lens_point(const Vec2Of<Real>& u) const {
        if (aperture_radius == 0) return Vec3Of<Real>(0);
        const Vec2Of<Real> point = sample_disk(u) * aperture_radius;
        return {point.x, point.y, 0};
    }

    template <class Real>
    CameraRayOf<Real> ray(const Vec2Of<Real>& pixel, const Vec2Of<Real>& u_lens) const {
        const Vec3Of<Real> lens = lens_point(u_lens);
        Vec3Of<Real> toward((pixel.x - centre.x) * pixel_size.x, (centre.y - pixel.y) * pixel_size.y, -1);
        if (aperture_radius > 0) toward -= lens / focus_distance;
        const Real cosine = 1 / sqrt(toward.length2());
        return {{lens, toward * cosine}, {.spread = pixel_side * cosine * sqrt(cosine)}};
    }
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
    /// If that is what makes its rays.
    virtual const ThinLens* thin_lens() const { return nullptr; }
};

class Camera {
public:
    /// From a validated member of `camera_family`.
    Camera(const Value& description, int width, int height);

    /// From the near plane to the far one.
    CameraRay ray(const Vec2& pixel, const Vec2& u_lens, float time) const;
    CameraRay unclipped_ray(const Vec2& pixel, const Vec2& u_lens, float time) const;
    /// Whether it is a perspective camera that stands still. `plain_ray` is then the same as `ray`.
    bool is_plain() const { return !motion_ && projection_->thin_lens(); }
    template <class Real>
    CameraRayOf<Real> plain_ray(const Vec2Of<Real>& pixel, const Vec2Of<Real>& u_lens, const Real& time) const {
        const CameraRayOf<Real> local = projection_->thin_lens()->ray(pixel, u_lens);
        return clipped(placed_by(to_world_, local, time), -local.ray.direction.z);
    }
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
    template <class Real>
    static CameraRayOf<Real> placed_by(const Affine& to_world, const CameraRayOf<Real>& local, const Real& time) {
        return {{to_world.point(local.ray.origin), to_world.vector(local.ray.direction), infinity, time}, local.beam};
    }

    /// `depth` is `depth_of` the ray's direction.
    template <class Real>
    CameraRayOf<Real> clipped(CameraRayOf<Real> view, const Real& depth) const {
        if (near_ == 0 && far_ == infinity) return view;
        const Real per_depth = 1 / depth;
        view.skipped = near_ * per_depth;
        view.ray.origin = view.ray.at(view.skipped);
        view.ray.t_max = (far_ - near_) * per_depth;
        view.beam.width = view.beam.width_at(view.skipped);
        return view;
    }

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
