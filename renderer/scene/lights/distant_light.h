#pragma once

#include "renderer/scene/lights/aim.h"
#include "renderer/scene/lights/light.h"

namespace kaustik {

struct World;

/// Light from beyond the scene, which depends on direction alone.
class DistantLight : public Light {
public:
    DistantLight() { distant = true; }

    /// What a ray that leaves the scene in `direction` sees.
    virtual Rgb radiance(const Vec3& direction) const = 0;
    /// The mean of the channels of its radiance, integrated over all directions.
    virtual float fluence() const = 0;

    /// Rays start on `bounds`, and half of them are sent through `focus`, the part of the scene in view.
    /// Shapes of the world that have no end get rays from farther out too.
    void surround(const Ball& bounds, const Ball& focus, const World& world);

    EmissionSample emit(const Vec2& u_position, const Vec2& u_direction, float time, const Aim* aim) const final;
    float emit_pdf(const Anchor& point, const Vec3& direction) const final;
    float power() const final { return fluence() * cross_section_; }

private:
    const World* world_ = nullptr;
    std::vector<uint32_t> unbounded_;
    Ball bounds_;
    Aim aim_;
    float cross_section_ = 0;
};

}  // namespace kaustik
