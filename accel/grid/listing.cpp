#include "accel/grid/listing.h"

#include <atomic>
#include <numeric>

#include "accel/machine/parallel.h"

namespace kaustik::grid {
namespace {

struct Entry {
    uint32_t cell, member;
};

/// Halves a range of cells and clips the triangle to each half, so the work follows the triangle and not its box.
void add_entries(const Lattice& lattice, const CellRange& range, uint32_t member, const Primitives& primitives,
                 std::vector<Entry>& entries) {
    const Int4 extent = range.last - range.first;
    // What reaches both ends of a single row crosses all of it.
    if (primitives.is_object(member) || (extent[0] > 0) + (extent[1] > 0) + (extent[2] > 0) <= 1) {
        for (int z = range.first[2]; z <= range.last[2]; ++z)
            for (int y = range.first[1]; y <= range.last[1]; ++y)
                for (int x = range.first[0]; x <= range.last[0]; ++x)
                    entries.push_back({lattice.index(x, y, z), member});
        return;
    }
    const int axis = largest_axis(__builtin_convertvector(extent, Float4));
    CellRange low = range, high = range;
    low.last[axis] = range.first[axis] + extent[axis] / 2;
    high.first[axis] = low.last[axis] + 1;
    for (const CellRange& half : {low, high}) {
        const Bounds part = primitives.bounds_within(member, lattice.box_of(half));
        if (!part.has_volume()) continue;
        const auto [first, last] = lattice.cells_meeting(part);
        add_entries(lattice, {first > half.first ? first : half.first, last < half.last ? last : half.last}, member,
                    primitives, entries);
    }
}

}  // namespace

std::optional<Listing> list_by_cell(const Lattice& lattice, std::span<const Piece> pieces, const Primitives& primitives,
                                    size_t budget) {
    constexpr size_t chunk_size = 1024;
    std::vector<std::vector<Entry>> chunks(pieces.size() / chunk_size + 1);
    std::atomic<size_t> total = 0;
    parallel_chunks(pieces.size(), chunk_size, [&](size_t begin, size_t end) {
        std::vector<Entry>& entries = chunks[begin / chunk_size];
        for (size_t i = begin; i < end && total + entries.size() <= budget; ++i)
            add_entries(lattice, lattice.cells_meeting(pieces[i].bounds), pieces[i].member, primitives, entries);
        total += entries.size();
    });
    if (total > budget) return {};

    // A counting sort, in which each start moves up to where the next one belongs.
    Listing listing{std::vector<uint32_t>(lattice.cell_count() + 2), std::vector<uint32_t>(total)};
    for (const std::vector<Entry>& entries : chunks)
        for (const Entry& entry : entries) ++listing.starts[entry.cell + 2];
    std::partial_sum(listing.starts.begin(), listing.starts.end(), listing.starts.begin());
    for (const std::vector<Entry>& entries : chunks)
        for (const Entry& entry : entries) listing.members[listing.starts[entry.cell + 1]++] = entry.member;
    listing.starts.pop_back();
    return listing;
}

}  // namespace kaustik::grid
