#pragma once

#include <optional>
#include <span>
#include <vector>

#include "accel/grid/lattice.h"
#include "accel/tree/primitives.h"

namespace kaustik::grid {

/// The primitives in each cell of a lattice.
struct Listing {
    std::vector<uint32_t> starts;  // of each cell's members, and then their end
    std::vector<uint32_t> members;

    std::span<const uint32_t> of(size_t cell) const {
        return {members.data() + starts[cell], members.data() + starts[cell + 1]};
    }
};

/// Lists a triangle only in the cells that it crosses. Gives up if that takes more than `budget` entries.
std::optional<Listing> list_by_cell(const Lattice& lattice, std::span<const Piece> pieces, const Primitives& primitives,
                                    size_t budget);

}  // namespace kaustik::grid
