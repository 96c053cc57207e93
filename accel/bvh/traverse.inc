// Compiled once for each instruction set: see accel/kernels/kernels.h.

/// A ray's stretch between two planes of each of a node's children.
struct Slab {
    Floats origin, inverse_low, inverse_high;
    size_t near, far;  // offsets into a node's planes

    Slab(const RayFrame& ray, uint32_t axis)
        : origin(splat(ray.origin[axis])),
          inverse_low(splat(ray.inverse_low[axis])),
          inverse_high(splat(ray.inverse_high[axis])),
          near((2 * axis + ray.backward[axis]) * lane_count),
          far(near ^ lane_count) {}

    Floats enter(const Floats& near_planes) const { return (near_planes - origin) * inverse_low; }
    Floats leave(const Floats& far_planes) const { return (far_planes - origin) * inverse_high; }
    Floats enter(const BvhNode& node) const { return enter(load(node.planes + near)); }
    Floats leave(const BvhNode& node) const { return leave(load(node.planes + far)); }
};

/// Every child that the ray meets is pushed and the top one popped, without a branch on how many there were:
/// incoherent rays would mispredict it.
template <Goal goal>
[[gnu::always_inline]] inline bool traverse(const Bvh& tree, Search<goal, Bvh>& search) {
    constexpr size_t capacity = lane_count * Bvh::max_depth;
    Link links[capacity];
    float distances[capacity];
    links[0] = Link::nothing();  // popped when the rest are done
    distances[0] = 0;
    size_t size = 1;

    const TreeView lines = tree.storage.view();
    bool found = false;
    for (Link link = tree.root;; link = links[--size]) {
        // Objects are tested outside the inner loop, since a call in it would drive these out of their registers.
        const RayFrame& ray = search.frame;
        const Slab x(ray, 0), y(ray, 1), z(ray, 2);
        const uint32_t octant = ray.octant();
        for (;; link = links[--size]) {
            while (link.is_node()) {
                search.count_node();
                const auto& node = *static_cast<const BvhNode*>(lines.at(link));
                const Floats limit = splat(search.limit());
                const Floats enter = later(later(x.enter(node), y.enter(node)), later(z.enter(node), splat(0)));
                const Floats leave = earlier(earlier(x.leave(node), y.leave(node)), earlier(z.leave(node), limit));
                if (goal == Goal::any_hit)
                    size += push_unordered(node.children, enter, leave, links + size);
                else
                    size +=
                        push_ordered(node.children, node.order, octant, enter, leave, links + size, distances + size);
                link = links[--size];
                // Fetching starts before it is known whether a link is to a node or to triangles.
                lines.prefetch(link, TriangleBlock::lines_for(lane_count));
                lines.prefetch(links[size - (size > 0)], BvhNode::line_count);
            }
            if (!link.is_triangles()) break;
            search.count_node();
            if (!search.test_triangles(lines.block(link))) continue;
            if (goal == Goal::any_hit) return true;
            found = true;
            size = keep_within(search.limit(), size, links, distances);
        }
        if (!link.is_object()) return found;
        search.count_node();
        if (!search.test_object(link.index())) continue;
        if (goal == Goal::any_hit) return true;
        found = true;
        size = keep_within(search.limit(), size, links, distances);
    }
}
