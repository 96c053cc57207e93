#pragma once

#include <variant>

#include "accel/geometry/surface.h"
#include "materials/base/colour/colour.h"

namespace kaustik {

class Aim;
class FlushFaces;
template <class Real>
struct PolygonLampOf;
template <class Real>
struct BallLampOf;

/// A point that gathers light.
template <class Real>
struct ReceiverOf {
    Vec3Of<Real> position;
    Vec3Of<Real> normal{0};  // only light from this side counts; zero if all does
    Real time = 0;
};
using Receiver = ReceiverOf<float>;

/// Light arriving at a receiver; `radiance / pdf` estimates the irradiance that a surface facing it would get.
/// For a point light they are the intensity and the squared distance, and for parallel light the irradiance and 1.
template <class Real>
struct LightSampleOf {
    AnchorOf<Real> point;    // unused for a distant light
    Vec3Of<Real> direction;  // toward the light
    Real distance = infinity;
    RgbOf<Real> radiance{0};
    Real pdf = 0;  // per solid angle

    MaskOf<Real> failed() const { return !(pdf > 0) || is_black(radiance); }
};
using LightSample = LightSampleOf<float>;

/// The start of a path from a light.
struct EmissionSample {
    Anchor point;
    Vec3 direction;  // of travel
    Rgb power{0};    // an estimate of all that the light emits

    bool failed() const { return is_black(power); }
};

/// Where a light is and which way it shines, for the light tree.
struct LightBounds {
    Box3 box;
    Vec3 axis{0, 0, 1};
    float spread = pi;    // it shines into the hemispheres about directions within this angle of the axis
    float intensity = 0;  // the mean of its channels in its brightest direction, per steradian
};

class Light {
public:
    virtual ~Light() = default;

    virtual LightSample sample(const Receiver& receiver, const Vec2& u) const = 0;
    /// The density with which `sample` gives `point`, which lies in `direction` from the receiver.
    virtual float pdf(const Receiver& receiver, const Anchor& point, const Vec3& direction) const = 0;

    /// With an `aim`, only light that goes toward it is sampled.
    virtual EmissionSample emit(const Vec2& u_position, const Vec2& u_direction, float time, const Aim* aim) const = 0;
    /// The density of `emit` without an aim, per unit area and solid angle. For a distant light, `point` is any on
    /// the ray and the area is measured across it.
    virtual float emit_pdf(const Anchor& point, const Vec3& direction) const = 0;

    /// The mean of its channels; an estimate will do.
    virtual float power() const = 0;
    /// Not for distant lights.
    virtual LightBounds bounds() const { return {}; }

    /// Called once, before any sampling, for a light that may lie in the plane of some surface.
    virtual void settle_among(const FlushFaces& /*faces*/) {}

    /// Set if this record is all there is to it, so that many receivers can sample it at once.
    std::variant<std::monostate, const PolygonLampOf<float>*, const BallLampOf<float>*> plain;
    bool singular = false;   // it is one point or one direction, so no ray can hit it
    bool distant = false;    // it is a DistantLight
    bool two_sided = false;  // a surface that emits from its back too; its samples face the side that is used
    uint32_t index = 0;      // in its LightSet
    uint32_t group = 0;      // the same for the lights of one emitting shape, and counted without gaps
};

}  // namespace kaustik
