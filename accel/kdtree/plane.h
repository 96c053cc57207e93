#pragma once

#include <optional>

#include "accel/kdtree/cell.h"

namespace kaustik::kdtree {

/// The best plane to divide a cell at, by the surface area heuristic; none if it is better left a leaf.
std::optional<Plane> choose_plane(const Cell& cell, const Primitives& primitives);

}  // namespace kaustik::kdtree
