#pragma once

#include <bit>

#include "accel/tree/outline.h"
#include "accel/world/accelerator.h"

namespace kaustik {

class KdNode {
public:
    KdNode() = default;

    /// Its children lie side by side, the lower first.
    static KdNode inner(int axis, float plane, size_t children) {
        return {std::bit_cast<uint32_t>(plane), children, axis};
    }
    /// A leaf that holds more than one block or object continues in another node; 0 ends the chain.
    static KdNode leaf(Link content, size_t next) { return {content.bits, next, leaf_tag}; }

    bool is_leaf() const { return axis() == leaf_tag; }
    uint32_t axis() const { return index_and_axis_ & 3; }
    float plane() const { return std::bit_cast<float>(payload_); }
    Link content() const { return {payload_}; }
    /// Of the children, or of the rest of a leaf.
    uint32_t index() const { return index_and_axis_ >> 2; }

    static constexpr size_t index_limit = size_t{1} << 30;

private:
    static constexpr int leaf_tag = 3;

    KdNode(uint32_t payload, size_t index, int axis)
        : payload_(payload), index_and_axis_(uint32_t(index) << 2 | axis) {}

    uint32_t payload_, index_and_axis_;
};

static_assert(sizeof(KdNode) == 8);

struct KdTree {
    static constexpr int max_depth = 64;

    Bounds bounds = Bounds::none();
    Buffer<KdNode> nodes;  // the root is first
    TreeStorage storage;

    size_t bytes() const { return nodes.bytes() + storage.bytes(); }
    void outline(int depth_limit, const OutlineVisitor& visit) const;
};

KdTree build_kdtree(const Primitives& primitives, SplitMethod method);

}  // namespace kaustik
