#pragma once

#include <cstddef>

namespace kaustik {

// docs/limits.md states these.

/// Of one mesh, for triangles and for each kind of vertex. Three times as many corners still fit 32 bits.
inline constexpr size_t max_mesh_elements = 1'000'000'000;
inline constexpr size_t max_polygon_corners = 100'000;
/// Its square still fits a float.
inline constexpr float max_coordinate = 1e18f;

}  // namespace kaustik
