#include "accel/bvh/binary_tree.h"

#include "accel/bvh/bvh.h"
#include "accel/bvh/collapse.h"
#include "accel/bvh/split.h"

namespace kaustik::bvh {
namespace {

/// The same range of two buffers. A node's references are somewhere in one, and it writes its children's to the other.
/// What they leave free is the budget for spatial splits.
struct Workspace {
    std::span<Reference> current, next;

    Workspace for_child(size_t offset, size_t size) const {
        return {next.subspan(offset, size), current.subspan(offset, size)};
    }
};

class BinaryBuilder {
public:
    BinaryBuilder(const Primitives& primitives, const Bounds& scene, SplitMethod method)
        : primitives_(primitives), method_(method), exposure_(scene), root_exposure_(exposure_(scene)) {}

    void build(BinaryNode& node, const ReferenceSet& set, const Workspace& space, int depth) const {
        node.box = set.bounds.box();
        node.exposure = exposure_(set.bounds);
        if (is_leaf(set)) {
            node.size = uint32_t(set.members.size());
            node.has_objects = primitives_.is_object(set.members[0].primitive());
            for (size_t i = 0; i < node.size; ++i) node.primitives[i] = set.members[i].primitive();
            return tabulate_costs(node);
        }

        const Sides sides = divide(set, space.next, depth);
        const size_t capacity = space.next.size(), used = sides.left.size() + sides.right.size();
        const size_t left_capacity = sides.left.size() + (capacity - used) * sides.left.size() / used;
        node.axis = uint8_t(sides.axis);
        node.children = std::make_unique<std::array<BinaryNode, 2>>();
        BinaryNode &left = (*node.children)[0], &right = (*node.children)[1];
        const auto build_left = [&] {
            build(left, ReferenceSet::of(sides.left), space.for_child(0, left_capacity), depth + 1);
        };
        const auto build_right = [&] {
            build(right, ReferenceSet::of(sides.right), space.for_child(left_capacity, capacity - left_capacity),
                  depth + 1);
        };
        if (used > 1024) {
            parallel_invoke(build_left, build_right);
        } else {
            build_left();
            build_right();
        }
        node.size = left.size + right.size;
        node.has_objects = left.has_objects || right.has_objects;
        tabulate_costs(node);
    }

private:
    bool is_leaf(const ReferenceSet& set) const {
        // Finer leaves than a wide tree will keep are a waste of time, except where many rays pass.
        const size_t limit = exposure_(set.bounds) > 1e-3f * root_exposure_ ? 1 : BinaryNode::max_leaf_size;
        const auto is_object = [&](const Reference& member) { return primitives_.is_object(member.primitive()); };
        return set.members.size() == 1 ||
               (set.members.size() <= limit && std::none_of(set.members.begin(), set.members.end(), is_object));
    }

    /// Looking for a spatial split is slow, and pays only where the sides of a large set reach far into each other.
    bool invites_spatial_split(const ReferenceSet& set, const Split& split) const {
        const Bounds overlap = split.left.overlap(split.right);
        if (set.members.size() <= 16 || !overlap.has_volume() || exposure_(overlap) < 1e-5f * root_exposure_)
            return false;
        const Float4 share = (overlap.max - overlap.min) / (set.bounds.max - set.bounds.min);
        return share[0] * share[1] * share[2] > 0.2f;
    }

    Sides divide(const ReferenceSet& set, std::span<Reference> space, int depth) const {
        // Halving is sure to finish within 32 more levels.
        if (method_ == SplitMethod::median || depth >= Bvh::max_depth - 32) return partition_evenly(set, space);
        if (method_ == SplitMethod::middle) {
            const Split middle{.axis = set.widest_axis(), .first_right_bin = 1, .scale = BinScale::across(set.keys, 2)};
            const Sides sides = partition(set, middle, primitives_, space);
            return sides.left.empty() || sides.right.empty() ? partition_evenly(set, space) : sides;
        }
        const Split split = find_object_split(set, exposure_);
        if (split.cost == infinity) return partition_evenly(set, space);
        if (space.size() > set.members.size() && invites_spatial_split(set, split)) {
            const Split spatial = find_spatial_split(set, exposure_, primitives_, space.size());
            if (spatial.cost < 0.95f * split.cost) {
                const Sides sides = partition(set, spatial, primitives_, space);
                if (!sides.left.empty() && !sides.right.empty()) return sides;
            }
        }
        return partition(set, split, primitives_, space);
    }

    const Primitives& primitives_;
    SplitMethod method_;
    Exposure exposure_;
    float root_exposure_;
};

}  // namespace

BinaryNode build_binary_tree(const Primitives& primitives, SplitMethod method) {
    // More room for spatial splits would make thin triangles faster still, at a cost in memory and build time.
    const size_t count = primitives.size(), capacity = count + std::min<size_t>(count * 2 / 3, 1'000'000);
    const Buffer<Reference> first(capacity), second(capacity);
    parallel_chunks(count, chunk_size, [&](size_t begin, size_t end) {
        for (auto i = uint32_t(begin); i < end; ++i) first[i] = {primitives.bounds(i), i};
    });
    const ReferenceSet all = ReferenceSet::of(first.span().first(count));
    BinaryNode root{};
    BinaryBuilder(primitives, all.bounds, method).build(root, all, {first.span(), second.span()}, 0);
    return root;
}

}  // namespace kaustik::bvh
