#pragma once

#include <array>
#include <vector>

#include "accel/machine/parallel.h"
#include "accel/tree/primitives.h"

namespace kaustik::kdtree {

/// Where the box of a cell's member starts or ends along an axis. Boxes are padded, so none is flat.
struct Event {
    float position;
    uint32_t member : 31;
    uint32_t starts : 1;

    /// Ends come before starts in the same place.
    bool operator<(const Event& other) const {
        return position != other.position ? position < other.position : starts < other.starts;
    }
};

struct Plane {
    int axis;
    float position;
};

/// A box and the primitives that reach into it. Events are sorted once, at the root, and dividing keeps them so, which
/// makes the whole build O(n log n) (Wald and Havran 2006).
struct Cell {
    Bounds bounds;
    std::vector<uint32_t> members;  // in rising order
    std::array<std::vector<Event>, 3> events;

    static Cell root(const Primitives& primitives);

    /// The cells below and above a plane. Triangles that cross it are clipped to each. Uses up this cell.
    std::array<Cell, 2> divide(const Plane& plane, const Primitives& primitives) &&;
};

/// Calls `work` for each axis, in parallel if there are enough members to pay for that.
template <class Work>
void for_each_axis(size_t member_count, const Work& work) {
    if (member_count > 8192) return parallel_for(3, work);
    for (size_t axis = 0; axis < 3; ++axis) work(axis);
}

}  // namespace kaustik::kdtree
