#pragma once

#include "accel/bvh/exposure.h"
#include "accel/bvh/references.h"
#include "accel/tree/primitives.h"

namespace kaustik::bvh {

/// Divides a range evenly into bins, on all four axes at once.
struct BinScale {
    Float4 start, scale;
    int count;

    static BinScale across(const Bounds& range, int count) {
        return {range.min, float(count) / (range.max - range.min), count};
    }

    Int4 bin(Float4 value) const {
        return __builtin_convertvector(min4(max4((value - start) * scale, splat4(0)), splat4(count - 1)), Int4);
    }

    float plane(int axis, int bin) const { return start[axis] + float(bin) / scale[axis]; }
};

/// A way to divide a set in two.
struct Split {
    float cost = infinity;  // each side's exposure times its size; infinite if no way was found
    bool spatial = false;   // triangles that cross the plane are cut, and go to both sides
    int axis = 0;
    int first_right_bin = 0;
    BinScale scale{};
    Bounds left{}, right{};
};

/// The cheapest split by the surface area heuristic, over binned keys (Wald 2007).
Split find_object_split(const ReferenceSet& set, const Exposure& exposure);

/// The same over planes that cut triangles (Stich, Friedrich and Dietrich 2009), making at most `capacity` references.
Split find_spatial_split(const ReferenceSet& set, const Exposure& exposure, const Primitives& primitives,
                         size_t capacity);

/// The first and last bins of a spatial split that a reference reaches. An object is never cut.
inline std::array<Int4, 2> spatial_bins(const Reference& reference, const BinScale& scale, const Primitives& all) {
    if (all.is_object(reference.primitive())) return {scale.bin(reference.key() / 2), scale.bin(reference.key() / 2)};
    return {scale.bin(reference.bounds().min), scale.bin(reference.bounds().max)};
}

/// The two sides of a set, at the two ends of the space that they were written to.
struct Sides {
    std::span<Reference> left, right;
    int axis;
};

/// The order within a side depends on the threads' timing, so nothing may depend on that order.
Sides partition(const ReferenceSet& set, const Split& split, const Primitives& primitives, std::span<Reference> space);

/// Halves a set at the median of its longest axis.
Sides partition_evenly(const ReferenceSet& set, std::span<Reference> space);

}  // namespace kaustik::bvh
