#include "accel/kdtree/plane.h"

#include "accel/tree/storage.h"

namespace kaustik::kdtree {
namespace {

/// Costs are in steps through a node. Triangles are tested a block at a time, so the first costs most.
struct LeafCost {
    float first, each;

    float operator()(size_t count) const { return count == 0 ? 0 : first + each * float(int(count)); }
};

/// Eight triangles are tested at once for about the price of one step: half to fetch the block, and 0.06 for each.
constexpr LeafCost triangle_leaf{0.5f, 0.06f};
/// An instance or an analytic shape is tested alone, through a transform or a virtual call.
constexpr LeafCost object_leaf{0, 4};
/// The cost of a split that cuts off empty space is scaled by this, since rays there end for nothing (Havran 2000).
constexpr float empty_bonus = 0.85f;

struct Candidate {
    float cost = infinity;
    float position = 0;
};

Candidate sweep(const Cell& cell, size_t axis, const LeafCost& leaf_cost) {
    // The chance that a ray through the cell meets a slice of it grows linearly with the slice's thickness.
    const Float4 size = (cell.bounds.max - cell.bounds.min) / cell.bounds.longest_side();
    const float width = size[(axis + 1) % 3], height = size[(axis + 2) % 3];
    const float area = width * height + size[axis] * (width + height);
    const float base = width * height / area, slope = (width + height) / area / cell.bounds.longest_side();
    const float low = cell.bounds.min[axis], high = cell.bounds.max[axis];

    Candidate best;
    size_t below = 0, above = cell.members.size();
    for (const Event& event : cell.events[axis]) {
        above -= !event.starts;
        const float position = event.position;
        const float cost = ((base + slope * (position - low)) * leaf_cost(below) +
                            (base + slope * (high - position)) * leaf_cost(above)) *
                           (below == 0 || above == 0 ? empty_bonus : 1);
        if (cost < best.cost && position > low && position < high) best = {cost, position};
        below += event.starts;
    }
    return best;
}

std::optional<Plane> halving_plane(const Cell& cell, SplitMethod method, double budget) {
    const int axis = largest_axis(cell.bounds.max - cell.bounds.min);
    const float low = cell.bounds.min[axis], high = cell.bounds.max[axis];
    const std::vector<Event>& events = cell.events[axis];
    const auto is_inside = [&](float position) { return position > low && position < high; };
    float position = events[events.size() / 2].position;
    if (method == SplitMethod::middle || !is_inside(position)) position = (low + high) / 2;
    const auto members = std::count_if(events.begin(), events.end(), [&](const Event& event) {
        return event.starts ? event.position < position : event.position > position;
    });
    if (!is_inside(position) || double(members) > budget) return {};
    return Plane{axis, position};
}

std::optional<Plane> cheapest_plane(const Cell& cell, bool has_objects) {
    const size_t count = cell.members.size();
    const LeafCost leaf_cost = has_objects ? object_leaf : triangle_leaf;
    std::array<Candidate, 3> candidates;
    for_each_axis(count, [&](size_t axis) { candidates[axis] = sweep(cell, axis, leaf_cost); });
    int axis = 0;
    for (const int other : {1, 2})
        if (candidates[other].cost < candidates[axis].cost) axis = other;
    if (1 + candidates[axis].cost >= leaf_cost(count)) return {};
    return Plane{axis, candidates[axis].position};
}

}  // namespace

std::optional<Plane> choose_plane(const Cell& cell, const Primitives& primitives, SplitMethod method, double budget) {
    if (cell.members.empty()) return {};
    // Objects are numbered last. One of them is worth many triangles.
    const bool has_objects = primitives.is_object(cell.members.back());
    if (method == SplitMethod::sah) return cheapest_plane(cell, has_objects);
    if (cell.members.size() <= (has_objects ? 2 : 2 * lane_count)) return {};
    return halving_plane(cell, method, budget);
}

}  // namespace kaustik::kdtree
