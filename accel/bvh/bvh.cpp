#include "accel/bvh/bvh.h"

#include <new>

#include "accel/bvh/collapse.h"
#include "accel/machine/parallel.h"

namespace kaustik {
namespace bvh {
namespace {

/// Writes a binary tree out as a wide one. A quick pass finds each node's place, and a parallel one fills them in.
class WideWriter {
public:
    explicit WideWriter(const Primitives& primitives) : primitives_(primitives) {}

    Bvh write(const BinaryNode& root) {
        size_t line_count = 0;
        tree_.bounds = Bounds::of(root.box);
        tree_.root = place(root, line_count);
        if (tree_.root.is_node()) plan(root, tree_.root, line_count);
        tree_.storage = TreeStorage(line_count);
        write_if_block(root, tree_.root);
        parallel_chunks(plans_.size(), 64, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) write_node(plans_[i]);
        });
        return std::move(tree_);
    }

private:
    struct Plan {
        const BinaryNode* source;
        Link link;
        size_t first_child_line;  // a node's children lie side by side
    };

    Link place(const BinaryNode& node, size_t& next_line) const {
        const size_t line = next_line;
        if (!becomes_leaf(node)) {
            next_line += BvhNode::line_count;
            return Link::node(line);
        }
        if (node.has_objects) return Link::object(primitives_.instance(node.primitives[0]));
        next_line += TriangleBlock::lines_for(node.size);
        return Link::triangles(line, node.size);
    }

    void plan(const BinaryNode& node, Link link, size_t& next_line) {
        plans_.push_back({&node, link, next_line});
        const Lanes lanes = choose_lanes(node);
        std::array<Link, lane_count> links{};
        for (uint32_t i = 0; i < lanes.count; ++i) links[i] = place(*lanes.nodes[i], next_line);
        for (uint32_t i = 0; i < lanes.count; ++i)
            if (links[i].is_node()) plan(*lanes.nodes[i], links[i], next_line);
    }

    void write_node(const Plan& plan) {
        const Lanes lanes = choose_lanes(*plan.source);
        BvhNode& node = *new (tree_.storage.at(plan.link)) BvhNode{};
        size_t next_line = plan.first_child_line;
        for (uint32_t i = 0; i < lane_count; ++i) {
            const bool used = i < lanes.count;
            const uint32_t lane = used ? lanes.rank_by_exposure(i) : i;
            const Bounds box = used ? Bounds::of(lanes.nodes[i]->box) : Bounds::none();
            for (int axis = 0; axis < 3; ++axis) {
                node.planes[2 * axis * lane_count + lane] = box.min[axis];
                node.planes[(2 * axis + 1) * lane_count + lane] = box.max[axis];
            }
            for (uint32_t octant = 0; octant < 8; ++octant)
                node.order[lane_count - 1 - (used ? lanes.ranks[i][octant] : i)] |= lane << 3 * octant;
            node.children[lane] = used ? place(*lanes.nodes[i], next_line) : Link::nothing();
            if (used) write_if_block(*lanes.nodes[i], node.children[lane]);
        }
    }

    static uint32_t* collect(const BinaryNode& node, uint32_t* out) {
        if (!node.children) return std::copy_n(node.primitives.data(), node.size, out);
        return collect((*node.children)[1], collect((*node.children)[0], out));
    }

    void write_if_block(const BinaryNode& node, Link link) {
        if (!link.is_triangles()) return;
        std::array<uint32_t, lane_count> members{};
        tree_.storage.write_block(link, primitives_, {members.data(), collect(node, members.data())});
    }

    const Primitives& primitives_;
    std::vector<Plan> plans_;
    Bvh tree_;
};

void outline_from(TreeView lines, Link link, const Bounds& box, int depth, int limit, const OutlineVisitor& visit) {
    if (link.is_nothing()) return;
    visit(box, depth, {&link, 1});
    if (!link.is_node() || depth == limit) return;
    const auto& node = *static_cast<const BvhNode*>(lines.at(link));
    for (size_t i = 0; i < lane_count; ++i) {
        const auto plane = [&](size_t row) { return node.planes[row * lane_count + i]; };
        const Bounds child{Float4{plane(0), plane(2), plane(4), 0}, Float4{plane(1), plane(3), plane(5), 0}};
        outline_from(lines, node.children[i], child, depth + 1, limit, visit);
    }
}

}  // namespace
}  // namespace bvh

static_assert(sizeof(BvhNode) == 64 * BvhNode::line_count);

void Bvh::outline(int depth_limit, const OutlineVisitor& visit) const {
    bvh::outline_from(storage.view(), root, bounds, 0, depth_limit, visit);
}

Bvh build_bvh(const Primitives& primitives, SplitMethod method) {
    if (primitives.size() == 0) return {};
    return bvh::WideWriter(primitives).write(bvh::build_binary_tree(primitives, method));
}

}  // namespace kaustik
