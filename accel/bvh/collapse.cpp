#include "accel/bvh/collapse.h"

#include <bit>

namespace kaustik::bvh {
namespace {

/// Relative to visiting a node. A block is tested all at once, but a larger one takes longer to fetch.
float leaf_cost(const BinaryNode& node) {
    return 0.8f + 0.12f * float(node.size);
}

struct Share {
    float cost;
    uint32_t left_lanes;
};

/// The best way to share two or more lanes between a node's children.
Share share_lanes(const BinaryNode& node, uint32_t lanes) {
    const auto& [left, right] = *node.children;
    Share best{infinity, lanes / 2};
    for (uint32_t i = 1; i < lanes; ++i) {
        const float cost = left.costs[i - 1] + right.costs[lanes - i - 1];
        if (cost < best.cost) best = {cost, i};
    }
    return best;
}

void add_children(const BinaryNode& node, uint32_t available, Lanes& lanes);

void add_subtree(const BinaryNode& node, uint32_t available, Lanes& lanes) {
    if (node.costs[available - 1] < node.costs[0])
        add_children(node, available, lanes);
    else
        lanes.nodes[lanes.count++] = &node;
}

void add_children(const BinaryNode& node, uint32_t available, Lanes& lanes) {
    const uint32_t left_lanes = share_lanes(node, available).left_lanes, begin = lanes.count;
    add_subtree((*node.children)[0], left_lanes, lanes);
    const uint32_t middle = lanes.count;
    add_subtree((*node.children)[1], available - left_lanes, lanes);
    for (uint32_t octant = 0; octant < 8; ++octant) {
        // No octant has the bit of the size axis, so small things are always visited before the large ones around them.
        if (octant >> node.axis & 1)
            for (uint32_t i = begin; i < middle; ++i) lanes.ranks[i][octant] += lanes.count - middle;
        else
            for (uint32_t i = middle; i < lanes.count; ++i) lanes.ranks[i][octant] += middle - begin;
    }
}

}  // namespace

bool becomes_leaf(const BinaryNode& node) {
    if (!node.children) return true;
    return node.size <= lane_count && !node.has_objects &&
           node.exposure * (leaf_cost(node) - 1) <= share_lanes(node, lane_count).cost;
}

void tabulate_costs(BinaryNode& node) {
    node.costs.fill(becomes_leaf(node) ? node.exposure * leaf_cost(node)
                                       : node.exposure + share_lanes(node, lane_count).cost);
    if (!node.children) return;
    for (uint32_t i = 1; i < lane_count; ++i) node.costs[i] = std::min(node.costs[0], share_lanes(node, i + 1).cost);
}

uint32_t Lanes::rank_by_exposure(uint32_t index) const {
    // As integers, so that even NaN has its place.
    const auto key = [&](uint32_t i) { return uint64_t{std::bit_cast<uint32_t>(nodes[i]->exposure)} << 32 | i; };
    uint32_t rank = 0;
    for (uint32_t i = 0; i < count; ++i) rank += key(i) < key(index);
    return rank;
}

Lanes choose_lanes(const BinaryNode& node) {
    Lanes lanes;
    add_children(node, lane_count, lanes);
    return lanes;
}

}  // namespace kaustik::bvh
