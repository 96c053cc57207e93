#include "accel/bvh/split.h"

#include <utility>

namespace kaustik::bvh {
namespace {

constexpr int max_bin_count = 32, spatial_bin_count = 8;

/// The bins of one number on each of the four axes.
struct Row {
    std::array<Bounds, 4> bounds;
    Int4 entries, exits;  // the references that start here and that end here

    static Row empty() { return {{Bounds::none(), Bounds::none(), Bounds::none(), Bounds::none()}, Int4{}, Int4{}}; }

    void merge(const Row& other) {
        for (int axis = 0; axis < 4; ++axis) bounds[axis].extend(other.bounds[axis]);
        entries += other.entries;
        exits += other.exits;
    }
};

class Bins {
public:
    explicit Bins(const BinScale& scale) : scale_(scale) { std::fill_n(rows_, scale.count, Row::empty()); }

    Row& operator[](int index) { return rows_[index]; }

    void merge(const Bins& other) {
        for (int i = 0; i < scale_.count; ++i) rows_[i].merge(other.rows_[i]);
    }

    /// Sweeps all axes at once, one in each lane.
    Split cheapest(const Exposure& exposure, bool spatial, size_t capacity) const {
        Float4 right_costs[max_bin_count];
        Int4 right_counts[max_bin_count];
        Row right = Row::empty();
        for (int i = scale_.count - 1; i > 0; --i) {
            right.merge(rows_[i]);
            right_counts[i] = spatial ? right.exits : right.entries;
            right_costs[i] = exposure(right.bounds) * __builtin_convertvector(right_counts[i], Float4);
        }
        Row left = Row::empty();
        Float4 costs = splat4(infinity);
        Int4 places{};
        for (int i = 1; i < scale_.count; ++i) {
            left.merge(rows_[i - 1]);
            // An empty side's box is infinite and inside out, which makes the cost NaN.
            const Float4 cost = exposure(left.bounds) * __builtin_convertvector(left.entries, Float4) + right_costs[i];
            const Int4 better = (cost < costs) & (left.entries + right_counts[i] <= int32_t(capacity));
            costs = better ? cost : costs;
            places = better ? i : places;
        }
        int axis = largest_axis(-costs);
        if (costs[size_axis] < costs[axis]) axis = size_axis;
        Split best{costs[axis], spatial, axis, places[axis], scale_, Bounds::none(), Bounds::none()};
        for (int i = 0; i < best.first_right_bin; ++i) best.left.extend(rows_[i].bounds[axis]);
        for (int i = best.first_right_bin; i < scale_.count; ++i) best.right.extend(rows_[i].bounds[axis]);
        return best;
    }

private:
    BinScale scale_;
    Row rows_[max_bin_count];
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
        bins[i].bounds[axis].extend(slice.overlap(limit));
        low = high;
    }
}

}  // namespace

Split find_object_split(const ReferenceSet& set, const Exposure& exposure) {
    const BinScale scale = BinScale::across(set.keys, int(std::min<size_t>(max_bin_count, 4 + set.members.size() / 8)));
    const bool has_large = set.keys.max[size_axis] > set.bounds.longest_side() / 4;
    const auto fill = [&](std::span<const Reference> references) {
        Bins bins(scale);
        for (const Reference& reference : references) {
            const Int4 index = scale.bin(reference.key());
            const Bounds bounds = reference.bounds();
            const auto add = [&](int axis) {
                Row& row = bins[index[axis]];
                row.bounds[axis].extend(bounds);
                ++row.entries[axis];
            };
            for (int axis = 0; axis < 3; ++axis) add(axis);
            if (has_large) add(size_axis);
        }
        return bins;
    };
    return summarise_chunks(set.members, fill).cheapest(exposure, false, set.members.size());
}

Split find_spatial_split(const ReferenceSet& set, const Exposure& exposure, const Primitives& primitives,
                         size_t capacity) {
    // Slicing is slow. So only the longest axis is tried, and a large set's boxes are estimated from some of its
    // members, picked in a way that ignores their order. The counts are exact.
    const BinScale scale = BinScale::across(set.bounds, spatial_bin_count);
    const int axis = largest_axis(set.bounds.max - set.bounds.min);
    const uint64_t picked_below = (uint64_t{1} << 32) / uint64_t(1 + std::sqrt(double(set.members.size())) / 8);
    const auto fill = [&](std::span<const Reference> references) {
        Bins bins(scale);
        for (const Reference& reference : references) {
            const auto [first, last] = spatial_bins(reference, scale, primitives);
            ++bins[first[axis]].entries[axis];
            ++bins[last[axis]].exits[axis];
            if (first[axis] == last[axis])
                bins[first[axis]].bounds[axis].extend(reference.bounds());
            else if (reference.primitive() * 0x9e3779b9u < picked_below || last[axis] - first[axis] >= scale.count - 2)
                add_slices(bins, scale, axis, first[axis], last[axis], reference.bounds(),
                           primitives.corners(reference.primitive()));
        }
        return bins;
    };
    return summarise_chunks(set.members, fill).cheapest(exposure, true, capacity);
}

}  // namespace kaustik::bvh
