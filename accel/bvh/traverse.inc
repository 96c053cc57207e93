// Compiled once for each instruction set: see accel/kernels/kernels.h.

/// Where a ray meets the planes across one axis of each of a node's children.
struct Slab {
    Floats origin, inverse;
    size_t near, far;  // offsets into a node's planes

    static uint32_t near_row(const RayFrame& ray, size_t axis) {
        return (2 * axis + (ray.octant >> axis & 1)) * lane_count;
    }

    Slab(const RayFrame& ray, size_t axis) : Slab(ray, axis, near_row(ray, axis)) {}
    Slab(const RayFrame& ray, size_t axis, size_t row)
        : origin(splat(ray.origin[axis])), inverse(splat(ray.inverse[axis])), near(row), far(row ^ lane_count) {}

    Floats reach(const Floats& planes) const { return (planes - origin) * inverse; }
    Floats enter(const BvhNode& node) const { return reach(load(node.planes + near)); }
    Floats leave(const BvhNode& node) const { return reach(load(node.planes + far)); }
};

struct Meeting {
    Floats enter;
    Mask met;
};

[[gnu::always_inline]] inline Meeting meet_children(const BvhNode& node, const Slab& x, const Slab& y, const Slab& z,
                                                    float limit) {
    const Floats enter = later(later(x.enter(node), y.enter(node)), later(z.enter(node), splat(0)));
    return {enter, is_met(enter, earlier(earlier(x.leave(node), y.leave(node)), earlier(z.leave(node), splat(limit))))};
}

/// What takes the time is the wait from one node to the next. So the common cases, no child met and one, have branches
/// of their own that touch no stack, though incoherent rays mispredict them.
template <Goal goal>
[[gnu::always_inline]] inline bool traverse(const Bvh& tree, Search<goal, Bvh>& search) {
    constexpr size_t capacity = size_t{lane_count} * Bvh::max_depth;
    Link links[capacity];
    float distances[capacity];
    size_t size = 0;

    const TreeView lines = tree.storage.view();
    const RayFrame& ray = search.frame;
    const Slab x(ray, 0), y(ray, 1), z(ray, 2);
    bool found = false;
    for (Link link = tree.root;;) {
        search.count_node();
        if (link.is_node()) {
            const auto& node = *static_cast<const BvhNode*>(lines.node_at(link));
            const auto [enter, met] = meet_children(node, x, y, z, search.limit());
            if (const uint32_t lanes = lane_bits(met)) {
                link = node.children[highest_bit(lanes)];
                if (lanes & (lanes - 1)) {
                    if (goal == Goal::any_hit)
                        push_unordered(node.children, lanes, links + size);
                    else
                        link = push_ordered(node.children, node.order, ray.octant, enter, met, links + size,
                                            distances + size);
                    size += __builtin_popcount(lanes) - 1;
                    lines.prefetch(links[size - 1], BvhNode::line_count);
                }
                // Fetching starts before it is known whether the link is to a node or to triangles.
                lines.prefetch(link, TriangleBlock::lines_for(lane_count));
                continue;
            }
        } else if (link.is_triangles()) [[likely]] {
            found |= search.test_triangles(lines.block(link));
        } else if (link.is_object()) {
            found |= search.test_object(link.index());
        }
        if (goal == Goal::any_hit && found) return true;
        do {
            if (size == 0) return found;
            link = links[--size];
        } while (goal != Goal::any_hit && starts_beyond(distances[size], search.limit()));
    }
}
