#include "accel/kdtree/cell.h"

#include <utility>

namespace kaustik::kdtree {
namespace {

std::vector<Event> sorted_events(const std::vector<Piece>& pieces, size_t axis) {
    std::vector<Event> events;
    events.reserve(2 * pieces.size());
    for (const Piece& piece : pieces) {
        events.push_back({piece.bounds.min[axis], piece.member, true});
        events.push_back({piece.bounds.max[axis], piece.member, false});
    }
    std::sort(events.begin(), events.end());
    return events;
}

/// Where a member of a cell goes: to the side 0 or 1, with a new number, or to both, with new events.
struct Destination {
    uint32_t member : 30;
    uint32_t side : 2;
};

constexpr uint32_t both_sides = 2;

std::vector<Destination> classify(const Cell& cell, const Plane& plane) {
    std::vector<Destination> destinations(cell.members.size(), {0, both_sides});
    for (const Event& event : cell.events[plane.axis])
        if (event.starts ? event.position >= plane.position : event.position <= plane.position)
            destinations[event.member].side = event.starts;
    return destinations;
}

/// Merges sorted events into a sorted list that has room for them at its end.
void merge_into(std::vector<Event>& events, const std::vector<Event>& added) {
    size_t old = events.size() - added.size(), fresh = added.size();
    for (size_t end = events.size(); fresh > 0;)
        events[--end] = old > 0 && added[fresh - 1] < events[old - 1] ? events[--old] : added[--fresh];
}

}  // namespace

Cell Cell::root(const Primitives& primitives) {
    Cell cell{Bounds::none()};
    std::vector<Piece> pieces = primitives.pieces();
    cell.members.reserve(pieces.size());
    for (Piece& piece : pieces) {
        cell.members.push_back(std::exchange(piece.member, uint32_t(cell.members.size())));
        cell.bounds.extend(piece.bounds);
    }
    for_each_axis(pieces.size(), [&](size_t axis) { cell.events[axis] = sorted_events(pieces, axis); });
    return cell;
}

std::array<Cell, 2> Cell::divide(const Plane& plane, const Primitives& primitives) && {
    std::array<Cell, 2> cells{Cell{bounds}, Cell{bounds}};
    cells[0].bounds.max[plane.axis] = cells[1].bounds.min[plane.axis] = plane.position;
    for (Cell& cell : cells) cell.members.reserve(members.size());

    std::vector<Destination> destinations = classify(*this, plane);
    std::array<std::vector<Piece>, 2> clipped;
    for (size_t i = 0; i < members.size(); ++i) {
        if (const uint32_t side = destinations[i].side; side != both_sides) {
            destinations[i].member = uint32_t(cells[side].members.size());
            cells[side].members.push_back(members[i]);
            continue;
        }
        for (size_t side = 0; side < 2; ++side) {
            const Bounds piece = primitives.bounds_within(members[i], cells[side].bounds);
            if (!piece.has_volume()) continue;
            clipped[side].push_back({piece, uint32_t(cells[side].members.size())});
            cells[side].members.push_back(members[i]);
        }
    }

    for_each_axis(members.size(), [&](size_t axis) {
        for (Cell& cell : cells) cell.events[axis].resize(2 * cell.members.size());
        Event discarded;
        Event* next[3] = {cells[0].events[axis].data(), cells[1].events[axis].data(), &discarded};
        for (const Event& event : events[axis]) {
            const Destination to = destinations[event.member];
            *next[to.side] = {event.position, to.member, event.starts};
            next[to.side] += to.side != both_sides;
        }
        events[axis] = std::vector<Event>();
        for (size_t side = 0; side < 2; ++side)
            merge_into(cells[side].events[axis], sorted_events(clipped[side], axis));
    });
    members = std::vector<uint32_t>();
    return cells;
}

}  // namespace kaustik::kdtree
