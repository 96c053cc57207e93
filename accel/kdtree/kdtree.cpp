#include "accel/kdtree/kdtree.h"

#include <memory>
#include <stdexcept>

#include "accel/kdtree/plane.h"

namespace kaustik {
namespace kdtree {
namespace {

/// The tree as it is built, before its nodes have places.
struct Draft {
    Plane plane{};
    std::unique_ptr<std::array<Draft, 2>> children;
    std::vector<uint32_t> members;  // of a leaf
};

Draft draft(Cell cell, const Primitives& primitives, int levels_left) {
    const std::optional<Plane> plane = levels_left > 0 ? choose_plane(cell, primitives) : std::nullopt;
    if (!plane) return {.members = cell.members};

    const bool in_parallel = cell.members.size() > 512;
    std::array<Cell, 2> cells = std::move(cell).divide(*plane, primitives);
    Draft node{*plane, std::make_unique<std::array<Draft, 2>>()};
    const auto draft_side = [&](size_t side) {
        (*node.children)[side] = draft(std::move(cells[side]), primitives, levels_left - 1);
    };
    if (in_parallel)
        parallel_for(2, draft_side);
    else
        for (size_t side = 0; side < 2; ++side) draft_side(side);
    return node;
}

class KdWriter {
public:
    explicit KdWriter(const Primitives& primitives) : primitives_(primitives) {}

    KdTree write(const Draft& root, const Bounds& bounds) {
        place(root, add_nodes(1));
        KdTree tree{bounds, Buffer<KdNode>(nodes_.size()), TreeStorage(line_count_)};
        std::copy(nodes_.begin(), nodes_.end(), tree.nodes.data());
        parallel_chunks(blocks_.size(), 512, [&](size_t begin, size_t end) {
            for (const Block& block : std::span(blocks_).subspan(begin, end - begin))
                tree.storage.write_block(block.link, primitives_, {block.members, block.link.triangle_count()});
        });
        return tree;
    }

private:
    struct Block {
        Link link;
        const uint32_t* members;
    };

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
            const Link content = place_first(members);
            members = members.subspan(content.is_object() ? 1 : content.triangle_count());
            const size_t next = members.empty() ? 0 : add_nodes(1);
            nodes_[index] = KdNode::leaf(content, next);
            index = next;
        }
    }

    /// The first member if it is an object, or else as many triangles as fit in a block.
    Link place_first(std::span<const uint32_t> members) {
        size_t count = 0;
        while (count < std::min<size_t>(lane_count, members.size()) && !primitives_.is_object(members[count])) ++count;
        if (count == 0) return Link::object(primitives_.instance(members[0]));
        blocks_.push_back({Link::triangles(line_count_, count), members.data()});
        line_count_ += TriangleBlock::lines_for(count);
        return blocks_.back().link;
    }

    const Primitives& primitives_;
    std::vector<KdNode> nodes_;
    std::vector<Block> blocks_;
    size_t line_count_ = 0;
};

}  // namespace
}  // namespace kdtree

KdTree build_kdtree(const Primitives& primitives) {
    kdtree::Cell root = kdtree::Cell::root(primitives);
    const Bounds bounds = root.bounds;
    // The limit stops the endless division about a vertex that many triangles share.
    const int depth = std::min(KdTree::max_depth, 12 + int(1.3f * float(std::bit_width(primitives.size()))));
    return kdtree::KdWriter(primitives).write(kdtree::draft(std::move(root), primitives, depth), bounds);
}

}  // namespace kaustik
