#pragma once

#include <span>
#include <vector>

#include "accel/machine/parallel.h"
#include "accel/tree/bounds.h"

namespace kaustik::bvh {

/// Sets are divided by where their members are, along axes 0 to 2, or by how large they are. The latter parts a room's
/// walls from the detailed model in it.
inline constexpr int size_axis = 3;

/// A primitive, or the part of one that is inside a box.
class Reference {
public:
    Reference() = default;
    Reference(const Bounds& box, uint32_t primitive) : min_(Int4(box.min)), max_(box.max) {
        min_[3] = int32_t(primitive);
        max_[size_axis] = box.longest_side();
    }

    uint32_t primitive() const { return uint32_t(min_[3]); }
    Bounds bounds() const { return {Float4(min_ & Int4{-1, -1, -1, 0}), max_}; }
    /// Twice its centre, then its size.
    Float4 key() const { return bounds().min + max_; }

private:
    Int4 min_;
    Float4 max_;
};

/// The references under one node.
struct ReferenceSet {
    std::span<Reference> members;
    Bounds bounds, keys;

    static ReferenceSet of(std::span<Reference> members);

    /// Along which the members' centres spread most.
    int widest_axis() const { return largest_axis(keys.max - keys.min); }
};

/// A set larger than this is worked on in parallel, in chunks of this size.
inline constexpr size_t chunk_size = 16384;

/// Calls `summarise(references)` on each chunk, and joins the results with their `merge`.
template <class Summarise>
auto summarise_chunks(std::span<const Reference> references, const Summarise& summarise) {
    if (references.size() <= chunk_size) return summarise(references);
    std::vector parts((references.size() + chunk_size - 1) / chunk_size, summarise(references.first(0)));
    parallel_chunks(references.size(), chunk_size, [&](size_t begin, size_t end) {
        parts[begin / chunk_size] = summarise(references.subspan(begin, end - begin));
    });
    for (size_t i = 1; i < parts.size(); ++i) parts[0].merge(parts[i]);
    return parts[0];
}

}  // namespace kaustik::bvh
