#include "accel/grid/grid.h"

#include "accel/grid/listing.h"
#include "accel/machine/parallel.h"

namespace kaustik {
namespace grid {
namespace {

constexpr size_t cells_per_primitive = 2, max_cell_count = size_t{1} << 18, max_outsized = 16;
/// A cell with more members than this gets a grid of its own.
constexpr size_t crowd = 24;
constexpr int max_nesting = 4;

Bounds bounds_of(std::span<const Piece> pieces) {
    Bounds box = Bounds::none();
    for (const Piece& piece : pieces) box.extend(piece.bounds);
    return box;
}

class GridBuilder {
public:
    explicit GridBuilder(const Primitives& primitives) : primitives_(primitives) {}

    /// `budget` bounds the entries in all cells, nested ones included, and is at least the number of pieces.
    GridLevel build(std::vector<Piece> pieces, size_t budget, int nesting) const {
        GridLevel level;
        if (pieces.empty()) return level;
        level.outsized = remove_outsized(pieces);
        const Bounds box = bounds_of(pieces);
        std::optional<Listing> listing;
        for (size_t cells = std::min(cells_per_primitive * pieces.size(), max_cell_count); !listing; cells /= 8) {
            level.lattice = Lattice::over(box, cells);
            listing = list_by_cell(level.lattice, pieces, primitives_, budget);
        }
        pieces = std::vector<Piece>();

        const size_t budget_per_entry = budget / std::max<size_t>(listing->members.size(), 1);
        const bool may_nest = nesting < max_nesting && budget_per_entry >= 2 && level.lattice.cell_count() > 1;
        std::vector<size_t> crowded;
        level.starts.reserve(listing->starts.size());
        level.starts.push_back(0);
        for (size_t cell = 0; cell < level.lattice.cell_count(); ++cell) {
            if (may_nest && listing->of(cell).size() > crowd) {
                level.links.push_back(Link::node(crowded.size()));
                crowded.push_back(cell);
            } else {
                for (const uint32_t member : listing->of(cell)) level.links.push_back(link_to(member));
            }
            level.starts.push_back(uint32_t(level.links.size()));
        }
        level.links.shrink_to_fit();

        level.nested.resize(crowded.size());
        parallel_for(crowded.size(), [&](size_t i) {
            const std::span<const uint32_t> members = listing->of(crowded[i]);
            level.nested[i] = build(clipped(members, level.lattice.box_of(crowded[i])),
                                    budget_per_entry * members.size(), nesting + 1);
        });
        return level;
    }

private:
    Link link_to(uint32_t member) const {
        return primitives_.is_object(member) ? Link::object(primitives_.instance(member)) : Link::triangles(member, 1);
    }

    std::vector<Piece> clipped(std::span<const uint32_t> members, const Bounds& cell) const {
        std::vector<Piece> pieces;
        pieces.reserve(members.size());
        for (const uint32_t member : members)
            if (const Bounds part = primitives_.bounds_within(member, cell); part.has_volume())
                pieces.push_back({part, member});
        return pieces;
    }

    std::vector<Link> remove_outsized(std::vector<Piece>& pieces) const {
        const float half = bounds_of(pieces).longest_side() / 2;
        const auto is_large = [&](const Piece& piece) { return piece.bounds.longest_side() > half; };
        std::vector<Link> large;
        Bounds rest = Bounds::none();
        for (const Piece& piece : pieces) {
            if (!is_large(piece))
                rest.extend(piece.bounds);
            else if (large.size() < max_outsized)
                large.push_back(link_to(piece.member));
            else
                return {};
        }
        if (!rest.has_volume() || rest.longest_side() > half) return {};
        std::erase_if(pieces, is_large);
        return large;
    }

    const Primitives& primitives_;
};

void outline_cells(const GridLevel& level, int depth, int max_depth, const OutlineVisitor& visit) {
    for (size_t cell = 0; depth <= max_depth && cell < level.lattice.cell_count(); ++cell) {
        const std::span<const Link> contents = level.contents(cell);
        const GridLevel* inner =
            !contents.empty() && contents[0].is_node() ? &level.nested[contents[0].index()] : nullptr;
        visit(level.lattice.box_of(cell), depth, inner ? std::span(inner->outsized) : contents);
        if (inner) outline_cells(*inner, depth + 1, max_depth, visit);
    }
}

}  // namespace
}  // namespace grid

size_t GridLevel::bytes() const {
    size_t total = (outsized.size() + links.size()) * sizeof(Link) + starts.size() * sizeof(uint32_t);
    for (const GridLevel& inner : nested) total += sizeof inner + inner.bytes();
    return total;
}

void Grid::outline(int max_depth, const OutlineVisitor& visit) const {
    visit(bounds, 0, root.outsized);
    grid::outline_cells(root, 1, max_depth, visit);
}

Grid build_grid(const Primitives& primitives) {
    TreeStorage storage(primitives.triangle_count());
    parallel_chunks(primitives.triangle_count(), 4096, [&](size_t begin, size_t end) {
        for (auto i = uint32_t(begin); i < end; ++i) storage.write_block(Link::triangles(i, 1), primitives, {&i, 1});
    });
    std::vector<Piece> pieces = primitives.pieces();
    const Bounds bounds = grid::bounds_of(pieces);
    // Long triangles each cross many cells, so without a limit the entries would outgrow any memory.
    const size_t budget = std::min<size_t>(24 * pieces.size() + 1024, std::numeric_limits<uint32_t>::max());
    return {bounds, grid::GridBuilder(primitives).build(std::move(pieces), budget, 0), std::move(storage)};
}

}  // namespace kaustik
