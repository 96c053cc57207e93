#pragma once

#include <functional>
#include <span>

#include "accel/tree/storage.h"

namespace kaustik {

/// Each kind of tree has an `outline(max_depth, visit)`, which calls this for every node, leaf and cell, parents first.
/// `contents` holds the blocks and objects that are tested there; other links among them are to be ignored.
using OutlineVisitor = std::function<void(const Bounds& box, int depth, std::span<const Link> contents)>;

}  // namespace kaustik
