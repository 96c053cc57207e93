#pragma once

#include "renderer/scene/lights/light.h"
#include "renderer/scene/surfaces/mount.h"

namespace kaustik {

/// Light from one point, the same in every direction unless a subclass shapes it.
class PointLight : public Light {
public:
    PointLight(const Vec3& position, const Rgb& intensity) : position_(position), intensity_(intensity) {
        singular = true;
    }

    LightSample sample(const Receiver& receiver, const Vec2& u) const final;
    float pdf(const Receiver& receiver, const Anchor& point, const Vec3& direction) const final;
    EmissionSample emit(const Vec2& u_position, const Vec2& u_direction, float time, const Aim* aim) const final;
    float emit_pdf(const Anchor& /*point*/, const Vec3& /*direction*/) const override { return inv_pi / 4; }
    float power() const override { return 4 * pi * mean(intensity_); }
    LightBounds bounds() const override { return {.box = Box3(position_), .intensity = mean(intensity_)}; }
    void settle_among(const FlushFaces& faces) final;

protected:
    const Vec3& position() const { return position_; }
    /// The intensity that a subclass shapes.
    const Rgb& peak() const { return intensity_; }

    /// Per steradian, in a direction of travel.
    virtual Rgb intensity(const Vec3& /*direction*/) const { return intensity_; }
    /// With the density of `emit_pdf`.
    virtual Vec3 sample_direction(const Vec2& u) const;

private:
    Vec3 position_;
    Rgb intensity_;
    Mount mount_;
};

}  // namespace kaustik
