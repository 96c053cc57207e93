#pragma once

#include <optional>

#include "accel/shapes/axis.h"

namespace kaustik {

/// Which points are inside: those that the contours wind around an odd number of times, or any number but 0.
enum class FillRule { even_odd, non_zero };

/// Triangles without T-junctions that cover what closed contours enclose. The contours are in the xy plane of `plane`,
/// and may cross themselves and each other; nothing is returned if they do so more than `most_crossings` times. The
/// unit square of uv just holds them.
std::optional<Mesh> polygon_mesh(const Axis& plane, const std::vector<std::vector<Vec2d>>& contours, FillRule rule,
                                 size_t most_crossings);

}  // namespace kaustik
