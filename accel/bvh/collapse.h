#pragma once

// Which nodes of a binary tree to keep in a wide one, chosen for the least cost by the surface area heuristic with the
// dynamic program of Ylitie, Karras and Laine (2017).

#include "accel/bvh/binary_tree.h"

namespace kaustik::bvh {

/// Fills in a node's `costs` from its children's.
void tabulate_costs(BinaryNode& node);

/// Whether a subtree that has one lane becomes a leaf there, and not a wide node.
bool becomes_leaf(const BinaryNode& node);

/// The subtrees that become the children of one wide node.
struct Lanes {
    std::array<const BinaryNode*, lane_count> nodes{};
    uint32_t count = 0;
    /// For each lane and each octant of directions, how many lanes a ray should visit before it.
    std::array<std::array<uint8_t, 8>, lane_count> ranks{};

    /// How many are smaller than this one. Shadow rays take the largest first, which is the likeliest to stop them.
    uint32_t rank_by_exposure(uint32_t index) const;
};

Lanes choose_lanes(const BinaryNode& node);

}  // namespace kaustik::bvh
