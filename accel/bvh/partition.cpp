#include <atomic>
#include <tuple>

#include "accel/bvh/split.h"

namespace kaustik::bvh {
namespace {

Sides partition_by_key(std::span<const Reference> references, const Split& split, std::span<Reference> space) {
    const BinScale scale = split.scale;
    const int axis = split.axis, first_right_bin = split.first_right_bin;
    size_t left = 0, right = 0;
    // Arithmetic chooses the end to write to, since a branch would be mispredicted.
    for (const Reference reference : references) {
        const size_t goes_right = sign_bits(scale.bin(reference.key()) >= first_right_bin) >> axis & 1;
        space[left + ((space.size() - 1 - right - left) & -goes_right)] = reference;
        left += 1 - goes_right;
        right += goes_right;
    }
    return {space.first(left), space.last(right), axis};
}

Sides partition_by_plane(std::span<const Reference> references, const Split& split, const Primitives& primitives,
                         std::span<Reference> space) {
    const int axis = split.axis;
    const float plane = split.scale.plane(axis, split.first_right_bin);
    size_t left = 0, right = 0;
    for (const Reference& reference : references) {
        const auto [first, last] = spatial_bins(reference, split.scale, primitives);
        if (last[axis] < split.first_right_bin) {
            space[left++] = reference;
        } else if (first[axis] >= split.first_right_bin) {
            space[space.size() - ++right] = reference;
        } else {
            Bounds below = reference.bounds(), above = below;
            below.max[axis] = above.min[axis] = plane;
            below = primitives.bounds_within(reference.primitive(), below);
            above = primitives.bounds_within(reference.primitive(), above);
            if (below.has_volume()) space[left++] = {below, reference.primitive()};
            if (above.has_volume()) space[space.size() - ++right] = {above, reference.primitive()};
        }
    }
    return {space.first(left), space.last(right), axis};
}

}  // namespace

ReferenceSet ReferenceSet::of(std::span<Reference> members) {
    struct Extent {
        Bounds bounds = Bounds::none(), keys = Bounds::none();

        void merge(const Extent& other) {
            bounds.extend(other.bounds);
            keys.extend(other.keys);
        }
    };
    const Extent whole = summarise_chunks(members, [](std::span<const Reference> references) {
        Extent extent;
        for (const Reference& reference : references)
            extent.merge({reference.bounds(), {reference.key(), reference.key()}});
        return extent;
    });
    return {members, whole.bounds, whole.keys};
}

Sides partition(const ReferenceSet& set, const Split& split, const Primitives& primitives, std::span<Reference> space) {
    const auto divide = [&](std::span<const Reference> references, std::span<Reference> into) {
        return split.spatial ? partition_by_plane(references, split, primitives, into)
                             : partition_by_key(references, split, into);
    };
    if (set.members.size() <= chunk_size) return divide(set.members, space);

    constexpr size_t batch = 512;  // small enough for the stack, and to be still in the cache when copied
    std::atomic<size_t> left = 0, right = 0;
    parallel_chunks(set.members.size(), batch, [&](size_t begin, size_t end) {
        std::array<Reference, 2 * batch> scratch;
        const Sides sides = divide(set.members.subspan(begin, end - begin), scratch);
        std::copy(sides.left.begin(), sides.left.end(), space.data() + left.fetch_add(sides.left.size()));
        std::copy_backward(sides.right.begin(), sides.right.end(),
                           space.data() + space.size() - right.fetch_add(sides.right.size()));
    });
    return {space.first(left), space.last(right), split.axis};
}

Sides partition_evenly(const ReferenceSet& set, std::span<Reference> space) {
    const int axis = set.widest_axis();
    const auto middle = set.members.begin() + std::ssize(set.members) / 2;
    std::nth_element(set.members.begin(), middle, set.members.end(), [axis](const Reference& a, const Reference& b) {
        return std::tuple(a.key()[axis], a.primitive()) < std::tuple(b.key()[axis], b.primitive());
    });
    return {{space.begin(), std::copy(set.members.begin(), middle, space.begin())},
            {std::copy_backward(middle, set.members.end(), space.end()), space.end()},
            axis};
}

}  // namespace kaustik::bvh
