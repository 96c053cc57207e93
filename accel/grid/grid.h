#pragma once

#include <vector>

#include "accel/grid/lattice.h"
#include "accel/tree/outline.h"

namespace kaustik {

struct GridLevel {
    /// The few primitives that would stretch the lattice far beyond the rest, such as a floor. Every ray tests them.
    std::vector<Link> outsized;
    Lattice lattice;
    std::vector<uint32_t> starts;  // of each cell's links, and then their end
    std::vector<Link> links;       // a crowded cell has just one, a node that indexes `nested`
    std::vector<GridLevel> nested;

    std::span<const Link> contents(size_t cell) const {
        return {links.data() + starts[cell], links.data() + starts[cell + 1]};
    }

    size_t bytes() const;
};

/// A uniform grid with finer ones in its crowded cells (Jevans and Wyvill 1989). Each triangle is stored once, as a
/// block of its own, and is listed in every cell that it crosses.
struct Grid {
    Bounds bounds = Bounds::none();
    GridLevel root;
    TreeStorage storage;

    size_t bytes() const { return root.bytes() + storage.bytes(); }
    void outline(int max_depth, const OutlineVisitor& visit) const;
};

Grid build_grid(const Primitives& primitives);

}  // namespace kaustik
