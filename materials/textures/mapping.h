#pragma once

#include <functional>
#include <optional>

#include "materials/base/parameters/parameters.h"
#include "materials/textures/texture.h"

namespace kaustik {

/// A place in a flat texture, and the two diameters of a pixel's ellipse there.
struct MappedPoint {
    Vec2 uv{0};
    Vec2 footprint[2]{Vec2(0), Vec2(0)};
};

/// An affine map of the plane.
struct UvTransform {
    Vec2 u_axis, v_axis, offset;

    template <class Real>
    Vec2Of<Real> step(const Vec2Of<Real>& uv) const {
        return Vec2Of<Real>(u_axis) * uv.x + Vec2Of<Real>(v_axis) * uv.y;
    }
    template <class Real>
    Vec2Of<Real> place(const Vec2Of<Real>& uv) const {
        return Vec2Of<Real>(offset) + step(uv);
    }
};

/// Lays a flat texture on a surface: by its uv or by projecting its position, then scaled, rotated and offset.
class Mapping {
public:
    /// A position's coordinates, or none where the projection does not reach.
    using Projection = std::function<std::optional<Vec2>(const Vec3&)>;

    /// Adds the keys that the constructor reads.
    static std::vector<Parameter> declare(std::vector<Parameter> others);
    Mapping(const Parameters& parameters, bool wants_footprint);

    std::optional<MappedPoint> at(const TexturePoint& point) const;
    /// Of a flat texture whose finest features have this size.
    Grain grain(float feature) const;

    /// Null if it projects the position.
    const UvTransform* of_surface_uv() const { return projection_ ? nullptr : &transform_; }

private:
    Projection projection_;  // empty for the surface's own uv
    bool has_seam_, wants_footprint_;
    UvTransform transform_;
};

}  // namespace kaustik
