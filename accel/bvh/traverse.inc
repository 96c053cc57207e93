// Compiled once for each instruction set: see accel/kernels/kernels.h.

/// A ray's stretch between two planes of each of a node's children.
struct Slab {
    Floats origin, inverse_low, inverse_high;
    size_t axis, near_side;

    Slab(const RayFrame& ray, size_t along)
        : origin(splat(ray.origin[along])),
          inverse_low(splat(ray.inverse_low[along])),
          inverse_high(splat(ray.inverse_high[along])),
          axis(along),
          near_side(ray.backward[along]) {}

    Floats enter(const BvhNode& node) const { return (load(node.planes[axis][near_side]) - origin) * inverse_low; }
    Floats leave(const BvhNode& node) const { return (load(node.planes[axis][near_side ^ 1]) - origin) * inverse_high; }
};

/// Every child that the ray meets is pushed and the top one popped, without a branch on how many there were:
/// incoherent rays would mispredict it.
template <Goal goal>
[[gnu::always_inline]] inline bool traverse(const Bvh& tree, Search<goal, Bvh>& search) {
    const RayFrame& ray = search.frame;
    const Slab x(ray, 0), y(ray, 1), z(ray, 2);
    const uint32_t octant = ray.backward[0] + 2 * ray.backward[1] + 4 * ray.backward[2];

    constexpr size_t capacity = lane_count * Bvh::max_depth;
    alignas(64) Link links[capacity];
    alignas(64) float distances[capacity];
    links[0] = Link::nothing();  // popped when the rest are done
    distances[0] = 0;
    size_t size = 1;

    bool found = false;
    Floats limit = splat(search.limit());
    for (Link link = tree.root;; link = links[--size]) {
        if (link.is_node()) {
            const BvhNode& node = tree.node(link);
            const Floats enter = later(later(x.enter(node), y.enter(node)), later(z.enter(node), splat(0)));
            const Floats leave = earlier(earlier(x.leave(node), y.leave(node)), earlier(z.leave(node), limit));
            size += goal == Goal::any_hit ? push_unordered(node.children, enter, leave, links + size)
                                          : push_ordered(node, octant, enter, leave, links + size, distances + size);
            continue;
        }
        if (link.is_triangles()) {
            if (!search.test_triangles(tree.storage.block(link))) continue;
        } else if (link.is_object()) {
            if (!search.test_object(link.index())) continue;
        } else {
            return found;
        }
        if (goal == Goal::any_hit) return true;
        found = true;
        limit = splat(search.limit());
        size = keep_within(search.limit(), size, links, distances);
    }
}
