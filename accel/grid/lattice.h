#pragma once

#include "accel/tree/bounds.h"

namespace kaustik {

/// The cells from `first` to `last` inclusive, along each axis.
struct CellRange {
    Int4 first, last;
};

/// A box divided into equal cells.
struct Lattice {
    Bounds bounds = Bounds::none();
    Float4 width{};
    Int4 resolution{};

    /// With at least this many cells, as nearly cubes as can be.
    static Lattice over(const Bounds& box, size_t cell_count);

    size_t cell_count() const { return size_t(resolution[0]) * resolution[1] * resolution[2]; }
    uint32_t index(int x, int y, int z) const { return (z * resolution[1] + y) * resolution[0] + x; }

    /// Between the slab of this number and the one below. Building and traversal must agree on it to the bit.
    float plane(int axis, int slab) const { return bounds.min[axis] + float(slab) * width[axis]; }

    /// The slab that a coordinate is in but for rounding, or the nearest.
    int slab_near(int axis, float coordinate) const {
        const float place = (coordinate - bounds.min[axis]) / width[axis];
        return place > 0 ? int(std::min(place, float(resolution[axis] - 1))) : 0;
    }

    CellRange cells_meeting(const Bounds& box) const;
    Bounds box_of(const CellRange& range) const;
    Bounds box_of(size_t cell) const;
};

}  // namespace kaustik
