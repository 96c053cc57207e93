// Compiled once for each instruction set: see accel/kernels/kernels.h.

/// As a BVH node's `order`. The farthest octant is the one that a ray points into.
constexpr std::array<uint32_t, lane_count> octant_order = [] {
    std::array<uint32_t, lane_count> order{};
    for (uint32_t rank = 0; rank < lane_count; ++rank)
        for (uint32_t octant = 0; octant < 8; ++octant) order[rank] |= (7 ^ rank ^ octant) << 3 * octant;
    return order;
}();

template <Goal goal>
inline bool traverse(const Octree& tree, Search<goal, Octree>& search) {
    const RayFrame& ray = search.frame;
    const Stretch stretch = BracketedRay(ray).stretch_in(tree.bounds, search.limit());
    if (stretch.is_empty()) return false;

    constexpr size_t capacity = size_t{lane_count} * (Octree::max_depth + 1);
    Link links[capacity];
    float distances[capacity];
    links[0] = tree.root;
    distances[0] = 0;
    const Slab slabs[3] = {{ray, 0}, {ray, 1}, {ray, 2}};
    bool found = false;
    for (size_t size = 1; size > 0 && !(goal == Goal::any_hit && found);) {
        const Link link = links[--size];
        // Loose boxes overlap, so a hit does not end the search: it only rules out what starts beyond it.
        if (link.is_nothing() || starts_beyond(distances[size], search.limit())) continue;
        search.count_node();
        if (!link.is_node()) {
            found |= search.test(link, tree.storage.view());
            continue;
        }

        const OctreeNode& node = tree.nodes[link.index()];
        for (const Link own : tree.contents(node)) {
            found |= search.test(own, tree.storage.view());
            if (goal == Goal::any_hit && found) return true;
        }
        Floats enter = splat(std::max(distances[size], stretch.enter));
        Floats leave = splat(std::min(stretch.leave, search.limit()));
        for (size_t axis = 0; axis < 3; ++axis) {
            const Floats centre = splat(node.cube.centre[axis]), half_side = splat(node.cube.half_side);
            const Slab& slab = slabs[axis];
            enter = later(enter, slab.reach(centre + half_side * load(&Cube::loose_planes[slab.near])));
            leave = earlier(leave, slab.reach(centre + half_side * load(&Cube::loose_planes[slab.far])));
        }
        const Mask met = is_met(enter, leave);
        if (lane_bits(met) == 0) continue;
        push_ordered(node.children, octant_order.data(), ray.octant, enter, met, links + size, distances + size);
        size += __builtin_popcount(lane_bits(met));
    }
    return found;
}
