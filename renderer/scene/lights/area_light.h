#pragma once

#include <memory>

#include "renderer/scene/lights/light.h"
#include "renderer/scene/surfaces/surfaces.h"

namespace kaustik {

class Csg;

/// An emitting triangle, parallelogram or analytic shape. This base class samples by area and serves for any of them,
/// under any transform or motion; subclasses sample the common cases by solid angle.
class AreaLight : public Light {
public:
    AreaLight(const Surfaces& surfaces, uint32_t instance, uint32_t primitive);

    LightSample sample(const Receiver& receiver, const Vec2& u) const override;
    float pdf(const Receiver& receiver, const Anchor& point, const Vec3& direction) const override;
    EmissionSample emit(const Vec2& u_position, const Vec2& u_direction, float time, const Aim* aim) const final;
    float emit_pdf(const Anchor& point, const Vec3& direction) const final;
    float power() const final;
    LightBounds bounds() const override;
    void settle_among(const FlushFaces& faces) final;

protected:
    struct Spot {
        Anchor point;
        Vec2 weights{0};     // of a triangle's second and third corners
        bool exists = true;  // CSG has not cut it away
    };

    virtual Spot sample_area(const Vec2& u, float time) const;
    /// The inverse of the density of `sample_area`.
    virtual float area_at(const Anchor& point) const;

    Rgb radiance_at(const Spot& spot) const {
        return !spot.exists ? Rgb(0) : finish_.textured ? textured_radiance(spot) : radiance_;
    }
    /// With `pdf` 0, the density is that of `sample_area`.
    LightSample seen_from(const Receiver& receiver, Spot spot, float pdf = 0) const;
    /// The radiance, if it has no texture.
    const Rgb& even_radiance() const { return radiance_; }
    float typical_area() const;
    float sides() const { return two_sided ? 2 : 1; }

    const Instance& instance() const { return surfaces_.world.instances[instance_]; }
    const Geometry& geometry() const { return surfaces_.world.geometry_of(instance_); }

private:
    Rgb textured_radiance(const Spot& spot) const;
    /// The share of the spot that no flush face covers on the side of `direction`. It also clears the spot of them.
    float uncover(Spot& spot, const Vec3& direction) const;

    const Surfaces& surfaces_;
    const Finish& finish_;
    const FlushFaces* flush_ = nullptr;
    Rgb radiance_;
    uint32_t instance_, primitive_;
    const Csg* csg_;  // if that is its shape
    float kept_share_ = 1;
};

/// A triangle of a mesh that stands still, or with `whole` the parallelogram that the mesh is.
std::unique_ptr<Light> make_polygon_light(const Surfaces& surfaces, uint32_t instance, uint32_t primitive, bool whole);

/// For a part of an analytic shape.
std::unique_ptr<Light> make_shape_light(const Surfaces& surfaces, uint32_t instance, uint32_t part);

/// One of `count` points that cover the unit square evenly.
Vec2 fibonacci_point(uint32_t index, uint32_t count);

}  // namespace kaustik
