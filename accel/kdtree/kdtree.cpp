#include "accel/kdtree/kdtree.h"

#include <memory>
#include <stdexcept>

#include "accel/kdtree/plane.h"
#include "accel/tree/leaf_packer.h"

namespace kaustik {
namespace kdtree {
namespace {

/// The tree as it is built, before its nodes have places.
struct Draft {
    Plane plane{};
    std::unique_ptr<std::array<Draft, 2>> children;
    std::vector<uint32_t> members;  // of a leaf
};

Draft draft(Cell cell, const Primitives& primitives, SplitMethod method, int levels_left, double budget) {
    const std::optional<Plane> plane = levels_left > 0 ? choose_plane(cell, primitives, method, budget) : std::nullopt;
    if (!plane) return {.members = cell.members};

    constexpr size_t worth_a_task = 512;
    const bool in_parallel = cell.members.size() > worth_a_task;
    std::array<Cell, 2> cells = std::move(cell).divide(*plane, primitives);
    Draft node{*plane, std::make_unique<std::array<Draft, 2>>()};
    const double budget_each = budget / double(std::max<size_t>(cells[0].members.size() + cells[1].members.size(), 1));
    const auto draft_side = [&](size_t side) {
        const double share = budget_each * double(cells[side].members.size());
        (*node.children)[side] = draft(std::move(cells[side]), primitives, method, levels_left - 1, share);
    };
    if (in_parallel)
        parallel_for(2, draft_side);
    else
        for (size_t side = 0; side < 2; ++side) draft_side(side);
    return node;
}

class KdWriter {
public:
    explicit KdWriter(const Primitives& primitives) : packer_(primitives) {}

    KdTree write(const Draft& root, const Bounds& bounds) {
        place(root, add_nodes(1));
        KdTree tree{bounds, Buffer<KdNode>(nodes_.size()), packer_.finish()};
        std::copy(nodes_.begin(), nodes_.end(), tree.nodes.data());
        return tree;
    }

private:
    size_t add_nodes(size_t count) {
        if (nodes_.size() + count > KdNode::index_limit) throw std::length_error("too many triangles for one tree");
        nodes_.resize(nodes_.size() + count);
        return nodes_.size() - count;
    }

    void place(const Draft& node, size_t index) {
        if (!node.children) return place_leaf(node.members, index);
        const size_t children = add_nodes(2);
        nodes_[index] = KdNode::inner(node.plane.axis, node.plane.position, children);
        for (size_t side = 0; side < 2; ++side) place((*node.children)[side], children + side);
    }

    void place_leaf(std::span<const uint32_t> members, size_t index) {
        nodes_[index] = KdNode::leaf(Link::nothing(), 0);
        while (!members.empty()) {
            const Link content = packer_.take(members);
            const size_t next = members.empty() ? 0 : add_nodes(1);
            nodes_[index] = KdNode::leaf(content, next);
            index = next;
        }
    }

    LeafPacker packer_;
    std::vector<KdNode> nodes_;
};

void outline_from(const KdNode* nodes, KdNode node, const Bounds& box, int depth, int limit,
                  const OutlineVisitor& visit) {
    if (node.is_leaf()) {
        std::vector<Link> contents{node.content()};
        for (; node.index() != 0; node = nodes[node.index()]) contents.push_back(nodes[node.index()].content());
        return visit(box, depth, contents);
    }
    visit(box, depth, {});
    if (depth == limit) return;
    Bounds below = box, above = box;
    below.max[node.axis()] = above.min[node.axis()] = node.plane();
    outline_from(nodes, nodes[node.index()], below, depth + 1, limit, visit);
    outline_from(nodes, nodes[node.index() + 1], above, depth + 1, limit, visit);
}

}  // namespace
}  // namespace kdtree

void KdTree::outline(int depth_limit, const OutlineVisitor& visit) const {
    if (bounds.has_volume()) kdtree::outline_from(nodes.data(), nodes[0], bounds, 0, depth_limit, visit);
}

KdTree build_kdtree(const Primitives& primitives, SplitMethod method) {
    kdtree::Cell root = kdtree::Cell::root(primitives);
    const Bounds bounds = root.bounds;
    // The limit stops the endless division about a vertex that many triangles share. The other methods have
    // the budget for that, and need the depth to find a small model in a large scene.
    // The usual limit is 8 + 1.3 log2 n (Havran 2000). Four more levels leave room for cutting off empty space.
    constexpr int spare_levels = 12;
    constexpr float levels_per_doubling = 1.3f;
    const int sah_depth =
        std::min(KdTree::max_depth, spare_levels + int(levels_per_doubling * float(std::bit_width(primitives.size()))));
    const int depth = method == SplitMethod::sah ? sah_depth : KdTree::max_depth;
    const double budget = 6. * primitives.size();
    return kdtree::KdWriter(primitives)
        .write(kdtree::draft(std::move(root), primitives, method, depth, budget), bounds);
}

}  // namespace kaustik
