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

private:
    Vec2 transformed(const Vec2& step) const { return u_axis_ * step.x + v_axis_ * step.y; }

    Projection projection_;  // empty for the surface's own uv
    bool has_seam_, wants_footprint_;
    Vec2 u_axis_, v_axis_, offset_;
};

}  // namespace kaustik
