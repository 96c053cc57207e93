#pragma once

#include "accel/math/frame.h"
#include "renderer/sampling/lat_long.h"
#include "renderer/scene/lights/distant_light.h"
#include "renderer/scene/lights/light_image.h"

namespace kaustik {

/// A distant light whose radiance is a lat-long map.
class SkyMap final : public DistantLight {
public:
    SkyMap(LightImage map, const Rgb& scale, const Frame& rotation);

    /// A sample whose radiance is only a guess, from its density. The map is too large for the cache, so it is best
    /// read once the shadow ray has been found clear.
    template <class Real>
    LightSampleOf<Real> draw_unlit(const Vec2Of<Real>& u) const {
        return toward(distribution_.sample(u));
    }

    template <class Real>
    RgbOf<Real> radiance_from(const Vec3Of<Real>& direction) const {
        return map_.at(lat_long_position(rotation<Real>().to_local(direction))) * RgbOf<Real>(scale_);
    }

    template <class Real>
    Real pdf_of(const Vec3Of<Real>& direction) const {
        const Vec3Of<Real> local = rotation<Real>().to_local(direction);
        return lat_long_pdf(distribution_.pdf(lat_long_position(local)), local);
    }

    /// With a radiance of 1. It starts to fetch the true one.
    LightSample sample_unlit(const Vec2& u) const;
    /// Starts to fetch the radiance in a direction.
    void expect(const Vec3& direction) const;

    LightSample sample(const Receiver& receiver, const Vec2& u) const override;
    float pdf(const Receiver& receiver, const Anchor& point, const Vec3& direction) const override;
    Rgb radiance(const Vec3& direction) const override;
    float fluence() const override { return fluence_; }

private:
    template <class Real>
    LightSampleOf<Real> toward(const ImageDistribution::PointOf<Real>& point) const {
        const Vec3Of<Real> local = lat_long_direction(point.position);
        const Real pdf = lat_long_pdf(point.pdf, local);
        return {{Vec3Of<Real>(0)}, rotation<Real>().to_world(local), infinity, RgbOf<Real>(pdf * fluence_), pdf};
    }

    template <class Real>
    FrameOf<Real> rotation() const {
        return {rotation_.x, rotation_.y, rotation_.z};
    }

    LightImage map_;
    Rgb scale_;
    Frame rotation_;
    ImageDistribution distribution_;
    float fluence_ = 0;
};

/// The solid angle of a row of a lat-long map.
float row_solid_angle(int row, int rows);

}  // namespace kaustik
