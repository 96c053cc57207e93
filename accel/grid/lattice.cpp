#include "accel/grid/lattice.h"

namespace kaustik {

Lattice Lattice::over(const Bounds& box, size_t cell_count) {
    const Float4 size = box.max - box.min;
    Lattice lattice{box, size, Int4{1, 1, 1, 1}};
    while (lattice.cell_count() < cell_count) {
        const int axis = largest_axis(lattice.width);
        lattice.width[axis] = size[axis] / float(++lattice.resolution[axis]);
    }
    return lattice;
}

CellRange Lattice::cells_meeting(const Bounds& box) const {
    CellRange range{};
    for (int axis = 0; axis < 3; ++axis) {
        int first = slab_near(axis, box.min[axis]), last = slab_near(axis, box.max[axis]);
        while (first > 0 && plane(axis, first) > box.min[axis]) --first;
        while (last + 1 < resolution[axis] && plane(axis, last + 1) < box.max[axis]) ++last;
        range.first[axis] = first;
        range.last[axis] = last;
    }
    return range;
}

Bounds Lattice::box_of(const CellRange& range) const {
    Bounds box = bounds;
    for (int axis = 0; axis < 3; ++axis) {
        box.min[axis] = plane(axis, range.first[axis]);
        if (range.last[axis] + 1 < resolution[axis]) box.max[axis] = plane(axis, range.last[axis] + 1);
    }
    return box;
}

Bounds Lattice::box_of(size_t cell) const {
    const int row = int(cell) / resolution[0];
    const Int4 place{int(cell) % resolution[0], row % resolution[1], row / resolution[1], 0};
    return box_of({place, place});
}

}  // namespace kaustik
