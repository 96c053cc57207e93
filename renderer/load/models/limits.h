#pragma once

#include <cstddef>

#include "accel/math/vector.h"

namespace kaustik {

// docs/limits.md states these.

/// Of one mesh, for triangles and for each kind of vertex. Three times as many corners still fit 32 bits.
inline constexpr size_t max_mesh_elements = 1'000'000'000;
inline constexpr size_t max_polygon_corners = 100'000;
/// Its square still fits a float.
inline constexpr float max_coordinate = 1e18f;
/// Of meshes by the nodes of one glTF file.
inline constexpr size_t max_placements = 10'000'000;

/// False for NaN too.
inline bool is_in_range(const Vec3& v) {
    return is_finite(v) && max_component(abs(v)) <= max_coordinate;
}

}  // namespace kaustik
