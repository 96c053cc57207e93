#pragma once

#include <optional>

#include "accel/kdtree/cell.h"
#include "accel/world/accelerator.h"

namespace kaustik::kdtree {

/// Where to divide a cell; none if it is better left a leaf. The middle and median methods cannot tell when dividing
/// stops paying, so they stop where the two sides would have more than `budget` members.
std::optional<Plane> choose_plane(const Cell& cell, const Primitives& primitives, SplitMethod method, double budget);

}  // namespace kaustik::kdtree
