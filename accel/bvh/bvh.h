#pragma once

#include "accel/tree/outline.h"
#include "accel/world/accelerator.h"

namespace kaustik {

struct BvhNode {
    /// The children's boxes, by axis and then low and high. Unused lanes hold a box that is inside out.
    float planes[3 * 2 * lane_count];
    Link children[lane_count];
    /// Lane i holds, in 3 bits for each octant of directions, the child that is the ith farthest for such rays
    /// (Fuetterling et al. 2017). So traversal sorts nothing.
    uint32_t order[lane_count];

    static constexpr size_t line_count = 4;
};

/// A bounding volume hierarchy with eight children to a node. Its leaves are blocks of triangles and single objects.
struct Bvh {
    /// Of the binary tree that it is made from, and so of itself.
    static constexpr int max_depth = 80;

    Bounds bounds = Bounds::none();
    TreeStorage storage;
    Link root = Link::nothing();

    size_t bytes() const { return storage.bytes(); }
    void outline(int depth_limit, const OutlineVisitor& visit) const;
};

Bvh build_bvh(const Primitives& primitives, SplitMethod method);

}  // namespace kaustik
