#include "accel/bvh/split.h"

#include <utility>

namespace kaustik::bvh {
namespace {

constexpr int max_bin_count = 32, spatial_bin_count = 16;

struct Bin {
    Bounds bounds;
    uint32_t entries, exits;  // the references that start here and that end here

    void merge(const Bin& other) {
        bounds.extend(other.bounds);
        entries += other.entries;
        exits += other.exits;
    }
};

class Bins {
public:
    Bins(const BinScale& scale, int axis_count) : scale_(scale), axis_count_(axis_count) {
        for (int i = 0; i < scale.count; ++i)
            for (Bin& bin : bins_[i]) bin = {Bounds::none(), 0, 0};
    }

    Bin& at(int axis, int index) { return bins_[index][axis]; }

    void merge(const Bins& other) {
        for (int i = 0; i < scale_.count; ++i)
            for (int axis = 0; axis < axis_count_; ++axis) at(axis, i).merge(other.bins_[i][axis]);
    }

    Split cheapest(const Exposure& exposure, bool spatial, size_t capacity) const {
        Split best{.spatial = spatial, .scale = scale_};
        for (int axis = 0; axis < axis_count_; ++axis) {
            Bin rights[max_bin_count], left{Bounds::none(), 0, 0}, right = left;
            for (int i = scale_.count - 1; i > 0; --i) {
                right.merge(bins_[i][axis]);
                rights[i] = right;
            }
            for (int i = 1; i < scale_.count; ++i) {
                left.merge(bins_[i - 1][axis]);
                const uint32_t right_count = spatial ? rights[i].exits : rights[i].entries;
                // An empty side's box is infinite and inside out, which makes the cost NaN.
                const float cost =
                    exposure(left.bounds) * float(left.entries) + exposure(rights[i].bounds) * float(right_count);
                if (cost < best.cost && left.entries + right_count <= capacity)
                    best = {cost, spatial, axis, i, scale_, left.bounds, rights[i].bounds};
            }
        }
        return best;
    }

private:
    BinScale scale_;
    int axis_count_;
    Bin bins_[max_bin_count][4];
};

/// Adds to each of a run of bins the box of the triangle's slice in it. These are estimates: they ignore rounding.
void add_slices(Bins& bins, const BinScale& scale, int axis, int first, int last, const Bounds& limit,
                const std::array<Vec3, 3>& corners) {
    Float4 a = to_float4(corners[0]), b = to_float4(corners[1]), c = to_float4(corners[2]);
    if (a[axis] > b[axis]) std::swap(a, b);
    if (b[axis] > c[axis]) std::swap(b, c);
    if (a[axis] > b[axis]) std::swap(a, b);
    const auto on_edge = [&](Float4 from, Float4 to, float plane) {
        return from +
               (to - from) * min4(max4(splat4((plane - from[axis]) / (to[axis] - from[axis])), splat4(0)), splat4(1));
    };
    const auto section = [&](float plane) {
        Bounds box = Bounds::none();
        box.extend(on_edge(a, c, plane));
        box.extend(plane < b[axis] ? on_edge(a, b, plane) : on_edge(b, c, plane));
        return box;
    };
    float low = limit.min[axis];
    Bounds entry = section(low);
    for (int i = first; i <= last; ++i) {
        const float high = i == last ? limit.max[axis] : scale.plane(axis, i + 1);
        Bounds slice = std::exchange(entry, section(high));
        slice.extend(entry);
        if (low <= b[axis] && b[axis] <= high) slice.extend(b);
        bins.at(axis, i).bounds.extend(slice.overlap(limit));
        low = high;
    }
}

}  // namespace

Split find_object_split(const ReferenceSet& set, const Exposure& exposure) {
    const BinScale scale = BinScale::across(set.keys, int(std::min<size_t>(max_bin_count, 4 + set.members.size() / 8)));
    const bool has_large = set.keys.max[size_axis] > set.bounds.longest_side() / 4;
    const auto fill = [&](std::span<const Reference> references) {
        const int axis_count = has_large ? 4 : 3;
        Bins bins(scale, axis_count);
        for (const Reference& reference : references) {
            const Int4 index = scale.bin(reference.key());
            const Bounds bounds = reference.bounds();
            for (int axis = 0; axis < axis_count; ++axis) {
                Bin& bin = bins.at(axis, index[axis]);
                bin.bounds.extend(bounds);
                ++bin.entries;
            }
        }
        return bins;
    };
    return summarise_chunks(set.members, fill).cheapest(exposure, false, set.members.size());
}

Split find_spatial_split(const ReferenceSet& set, const Exposure& exposure, const Primitives& primitives,
                         size_t capacity) {
    const BinScale scale = BinScale::across(set.bounds, spatial_bin_count);
    const auto fill = [&](std::span<const Reference> references) {
        Bins bins(scale, 3);
        for (const Reference& reference : references) {
            const auto [first, last] = spatial_bins(reference, scale, primitives);
            for (int axis = 0; axis < 3; ++axis) {
                ++bins.at(axis, first[axis]).entries;
                ++bins.at(axis, last[axis]).exits;
                if (first[axis] == last[axis])
                    bins.at(axis, first[axis]).bounds.extend(reference.bounds());
                else
                    add_slices(bins, scale, axis, first[axis], last[axis], reference.bounds(),
                               primitives.corners(reference.primitive()));
            }
        }
        return bins;
    };
    return summarise_chunks(set.members, fill).cheapest(exposure, true, capacity);
}

}  // namespace kaustik::bvh
