#include "accel/octree/octree.h"

#include <algorithm>
#include <numeric>

#include "accel/tree/leaf_packer.h"

namespace kaustik {
namespace octree {
namespace {

/// A piece goes to one of the eight octants, or to this place.
constexpr uint32_t stays = 8;

class OctreeBuilder {
public:
    explicit OctreeBuilder(const Primitives& primitives)
        : primitives_(primitives),
          pieces_(primitives.pieces()),
          order_(pieces_.size()),
          scratch_(pieces_.size()),
          places_(pieces_.size()),
          packer_(primitives) {}

    Octree build() && {
        std::iota(order_.begin(), order_.end(), 0);
        for (const Piece& piece : pieces_) tree_.bounds.extend(piece.bounds);
        const Float4 centre = (tree_.bounds.min + tree_.bounds.max) / 2;
        tree_.root = add({{centre[0], centre[1], centre[2]}, tree_.bounds.longest_side() / 2}, order_, 0);
        tree_.nodes.shrink_to_fit();
        tree_.storage = packer_.finish();
        return std::move(tree_);
    }

private:
    using Groups = std::array<std::span<uint32_t>, stays + 1>;

    /// Sorts pieces by where they go. The sort is stable, so objects stay behind triangles.
    Groups group(const Cube& cube, std::span<uint32_t> members) {
        std::array<Bounds, 8> boxes;
        for (uint32_t i = 0; i < 8; ++i) boxes[i] = cube.loose_box(i);
        std::array<size_t, stays + 1> sizes{};
        for (size_t i = 0; i < members.size(); ++i) {
            const Bounds& box = pieces_[members[i]].bounds;
            uint32_t octant = 0;
            for (int axis = 0; axis < 3; ++axis)
                octant |= uint32_t(box.min[axis] + box.max[axis] > 2 * cube.centre[axis]) << axis;
            places_[i] = uint8_t(boxes[octant].contains(box) ? octant : stays);
            scratch_[i] = members[i];
            ++sizes[places_[i]];
        }
        Groups groups;
        for (size_t place = 0, start = 0; place <= stays; start += sizes[place++])
            groups[place] = members.subspan(start, sizes[place]);
        for (size_t i = members.size(); i-- > 0;) groups[places_[i]][--sizes[places_[i]]] = scratch_[i];
        return groups;
    }

    /// From here on, the members name primitives and no longer pieces.
    std::span<const uint32_t> settle(std::span<uint32_t> members) const {
        for (uint32_t& member : members) member = pieces_[member].member;
        return members;
    }

    Link add(const Cube& cube, std::span<uint32_t> members, int depth) {
        if (members.empty()) return Link::nothing();
        if (members.size() <= (primitives_.is_object(pieces_[members.back()].member) ? 1 : lane_count)) {
            std::span<const uint32_t> leaf = settle(members);
            return packer_.take(leaf);
        }

        Groups groups;
        if (depth + 1 < Octree::max_depth)
            groups = group(cube, members);
        else
            groups[stays] = members;
        // A chain of only children is left out, so that a small model in a vast scene does not use up the depth.
        for (uint32_t i = 0; i < 8; ++i)
            if (groups[i].size() == members.size()) return add(cube.octant(i), members, depth);

        OctreeNode node{.cube = cube, .begin = uint32_t(tree_.links.size())};
        for (std::span<const uint32_t> own = settle(groups[stays]); !own.empty();)
            tree_.links.push_back(packer_.take(own));
        node.end = uint32_t(tree_.links.size());
        const size_t index = tree_.nodes.size();
        tree_.nodes.emplace_back();
        for (uint32_t i = 0; i < 8; ++i) node.children[i] = add(cube.octant(i), groups[i], depth + 1);
        tree_.nodes[index] = node;
        return Link::node(index);
    }

    const Primitives& primitives_;
    std::vector<Piece> pieces_;
    std::vector<uint32_t> order_, scratch_;
    std::vector<uint8_t> places_;
    LeafPacker packer_;
    Octree tree_;
};

void outline_from(const Octree& tree, Link link, const Bounds& box, int depth, int limit, const OutlineVisitor& visit) {
    if (!link.is_node()) return visit(box, depth, {&link, 1});
    const OctreeNode& node = tree.nodes[link.index()];
    visit(box, depth, tree.contents(node));
    for (uint32_t i = 0; depth < limit && i < 8; ++i)
        if (!node.children[i].is_nothing())
            outline_from(tree, node.children[i], node.cube.loose_box(i).overlap(box), depth + 1, limit, visit);
}

}  // namespace
}  // namespace octree

Cube Cube::octant(uint32_t number) const {
    Cube part{centre, half_side / 2};
    for (int axis = 0; axis < 3; ++axis) part.centre[axis] += number >> axis & 1 ? part.half_side : -part.half_side;
    return part;
}

Bounds Cube::loose_box(uint32_t octant) const {
    Bounds box{};
    for (size_t axis = 0; axis < 3; ++axis) {
        box.min[axis] = centre[axis] + half_side * loose_planes[2 * axis * lane_count + octant];
        box.max[axis] = centre[axis] + half_side * loose_planes[(2 * axis + 1) * lane_count + octant];
    }
    return box;
}

void Octree::outline(int depth_limit, const OutlineVisitor& visit) const {
    octree::outline_from(*this, root, bounds, 0, depth_limit, visit);
}

Octree build_octree(const Primitives& primitives) {
    return octree::OctreeBuilder(primitives).build();
}

}  // namespace kaustik
