#pragma once

#include <array>
#include <memory>

#include "accel/tree/storage.h"
#include "accel/world/accelerator.h"

namespace kaustik::bvh {

struct BinaryNode {
    /// The most primitives in a leaf. An object has a leaf to itself.
    static constexpr size_t max_leaf_size = lane_count;

    Box3 box;
    float exposure;
    uint32_t size;  // the references under it
    uint8_t axis;   // along which the first child comes first
    bool has_objects;
    std::unique_ptr<std::array<BinaryNode, 2>> children;
    std::array<uint32_t, max_leaf_size> primitives;  // of a leaf
    /// Entry i is the least expected cost of this subtree if it may fill i + 1 lanes of a wide node.
    std::array<float, lane_count> costs;
};

/// The same tree on any number of threads. There must be at least one primitive.
BinaryNode build_binary_tree(const Primitives& primitives, SplitMethod method);

}  // namespace kaustik::bvh
