#pragma once

#include <array>
#include <vector>

#include "accel/tree/outline.h"

namespace kaustik {

/// Bit i of an octant's number chooses the high side of axis i.
struct Cube {
    std::array<float, 3> centre;
    float half_side;

    /// Where the octants' loose boxes start and end, in half sides from the centre, laid out as a BVH node's planes.
    /// Each is twice as wide as its octant.
    static constexpr std::array<float, 3 * 2 * lane_count> loose_planes = [] {
        std::array<float, 3 * 2 * lane_count> planes{};
        for (uint32_t i = 0; i < planes.size(); ++i) {
            const uint32_t octant = i % lane_count, row = i / lane_count;
            planes[i] = (octant >> row / 2 & 1 ? 0.5f : -0.5f) + (row % 2 ? 1.f : -1.f);
        }
        return planes;
    }();

    Cube octant(uint32_t number) const;
    Bounds loose_box(uint32_t octant) const;
};

struct alignas(64) OctreeNode {
    Cube cube;
    Link children[lane_count];
    uint32_t begin, end;  // of the links to what fits in no child
};

/// A loose octree (Ulrich 2000). Each primitive is in one place: it sinks through the octants that hold its centre for
/// as long as it fits in their loose boxes. A child is a node, or else a single block or object.
struct Octree {
    static constexpr int max_depth = 48;

    Bounds bounds = Bounds::none();
    Link root = Link::nothing();
    std::vector<OctreeNode> nodes;
    std::vector<Link> links;
    TreeStorage storage;

    std::span<const Link> contents(const OctreeNode& node) const {
        return {links.data() + node.begin, links.data() + node.end};
    }

    size_t bytes() const { return nodes.size() * sizeof(OctreeNode) + links.size() * sizeof(Link) + storage.bytes(); }
    void outline(int depth_limit, const OutlineVisitor& visit) const;
};

Octree build_octree(const Primitives& primitives);

}  // namespace kaustik
