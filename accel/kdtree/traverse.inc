// Compiled once for each instruction set: see accel/kernels/kernels.h.

template <Goal goal>
[[gnu::always_inline]] inline bool traverse(const KdTree& tree, Search<goal, KdTree>& search) {
    const BracketedRay ray(search.frame);
    auto [enter, leave] = ray.stretch_in(tree.bounds, search.limit());
    if (enter > leave) return false;

    struct Postponed {
        KdNode node;
        float enter, leave;
    } stack[KdTree::max_depth];
    size_t size = 0;
    Mailbox<16> mailbox;
    bool found = false;
    const KdNode* nodes = tree.nodes.data();
    for (KdNode node = nodes[0];;) {
        while (!node.is_leaf()) {
            search.count_node();
            // The two sides' stretches overlap a little, so that rounding cannot skip a cell.
            const uint32_t axis = node.axis(), near_side = ray.backward[axis];
            const float distance = node.plane() - ray.origin[axis];
            const float enter_far = distance * ray.inverse_low[axis], leave_near = distance * ray.inverse_high[axis];
            const KdNode near = nodes[node.index() + near_side], far = nodes[node.index() + (near_side ^ 1)];
            __builtin_prefetch(nodes + far.index());
            if (leave_near < enter) {
                node = far;
                continue;
            }
            stack[size] = {far, std::max(enter, enter_far), leave};
            size += enter_far <= leave;
            leave = std::min(leave, leave_near);
            node = near;
        }
        search.count_node();
        for (;; node = nodes[node.index()]) {
            const Link link = node.content();
            tree.storage.view().prefetch(link, TriangleBlock::lines_for(lane_count));
            if (link.is_triangles())
                found |= search.test_triangles(tree.storage.view().block(link));
            else if (link.is_object() && mailbox.admit(link))
                found |= search.test_object(link.index());
            if (goal == Goal::any_hit && found) return true;
            if (node.index() == 0) break;
        }
        do {
            if (size == 0) return found;
        } while (stack[--size].enter > search.limit());
        node = stack[size].node;
        enter = stack[size].enter;
        leave = std::min(stack[size].leave, search.limit());
    }
}
