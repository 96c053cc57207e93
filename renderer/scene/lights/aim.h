#pragma once

#include <vector>

#include "renderer/sampling/distribution.h"

namespace kaustik {

struct Ball {
    Vec3 centre{0};
    float radius = 0;

    static Ball around(const Box3& box) { return box.isEmpty() ? Ball() : Ball{box.center(), box.size().length() / 2}; }

    /// The square of the distance from the centre to a line with a unit direction.
    float distance2_to_line(const Vec3& point, const Vec3& direction) const {
        return cross(centre - point, direction).length2();
    }

    /// The parameters at which such a line enters and leaves; equal if it misses.
    Vec2 chord(const Vec3& point, const Vec3& direction) const {
        const float middle = dot(centre - point, direction);
        const float half = safe_sqrt(square(radius) - distance2_to_line(point, direction));
        return {middle - half, middle + half};
    }
};

/// A few balls that light paths are sent toward, so that few are wasted.
class Aim {
public:
    Aim() = default;
    Aim(std::vector<Ball> balls, std::span<const float> weights) : balls_(std::move(balls)), choice_(weights) {}

    struct Shot {
        Vec3 value;
        float pdf;
    };

    /// A direction from a point, with its density per solid angle.
    Shot direction_from(const Vec3& point, const Vec2& u) const;

    /// A point on a line with a given direction, with the density of such lines per unit area across them.
    Shot line_along(const Vec3& direction, const Vec2& u) const;
    float line_pdf(const Vec3& point, const Vec3& direction) const { return line_pdf(point, direction, balls_.size()); }

private:
    /// The ball `known` counts as hit, whatever rounding says.
    float line_pdf(const Vec3& point, const Vec3& direction, size_t known) const;

    std::vector<Ball> balls_;
    Distribution choice_;
};

}  // namespace kaustik
