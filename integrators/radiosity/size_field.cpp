#include "integrators/radiosity/size_field.h"

#include <span>

#include "integrators/radiosity/disjoint_sets.h"

namespace kaustik::radiosity {
namespace {

float diagonal(const Box3& box) {
    return box.isEmpty() ? 0 : box.size().length();
}

void add_groups(std::span<Box3> boxes, size_t most, std::vector<Box3>& groups) {
    if (boxes.size() <= most) {
        groups.insert(groups.end(), boxes.begin(), boxes.end());
        return;
    }
    Box3 all;
    for (const Box3& box : boxes) all.extendBy(box);
    if (most == 1) {
        groups.push_back(all);
        return;
    }
    const auto is_large = [&](const Box3& box) { return diagonal(box) > diagonal(all) / 4; };
    size_t first = std::stable_partition(boxes.begin(), boxes.end(), is_large) - boxes.begin();
    if (first == 0 || first == boxes.size()) {
        const unsigned axis = all.majorAxis();
        std::stable_sort(boxes.begin(), boxes.end(),
                         [=](const Box3& a, const Box3& b) { return a.center()[axis] < b.center()[axis]; });
        first = boxes.size() / 2;
    }
    const size_t share = std::min(first, most / 2);
    add_groups(boxes.first(first), share, groups);
    add_groups(boxes.subspan(first), most - share, groups);
}

/// One model may hold both a floor and what stands on it.
std::vector<Box3> connected_parts(const Geometry& geometry) {
    if (geometry.is_unbounded()) return {};
    if (!geometry.mesh) return {geometry.bounds()};
    const Mesh& mesh = *geometry.mesh;
    DisjointSets parts(mesh.positions.size());
    for (const Triangle& triangle : mesh.triangles)
        for (const int i : {1, 2}) parts.join(triangle[0], triangle[i]);
    std::vector<Box3> boxes(mesh.positions.size());
    for (const Triangle& triangle : mesh.triangles)
        for (const uint32_t corner : triangle) boxes[parts.find(corner)].extendBy(mesh.positions[corner]);
    std::erase_if(boxes, [](const Box3& box) { return diagonal(box) == 0; });
    return boxes;
}

}  // namespace

std::vector<Box3> group_boxes(std::vector<Box3> boxes, size_t most) {
    std::vector<Box3> groups;
    add_groups(boxes, most, groups);
    return groups;
}

SizeField::SizeField(const World& world, const Coarseness& coarseness) {
    constexpr size_t most_zones = 128;
    const size_t each = std::max<size_t>(2 * most_zones / std::max<size_t>(world.instances.size(), 1), 2);
    std::vector<std::vector<Box3>> parts;
    parts.reserve(world.geometries.size());
    for (const Geometry& geometry : world.geometries) parts.push_back(group_boxes(connected_parts(geometry), each));
    std::vector<Box3> placed;
    for (const Instance& instance : world.instances)
        for (const Box3& part : parts[instance.geometry]) placed.push_back(instance.place(part));
    const std::vector<Box3> groups = group_boxes(std::move(placed), most_zones);

    const auto resolution = float(coarseness.resolution);
    largest_ = std::min(diagonal(world.bounds()) / resolution, coarseness.element_size);
    growth_ = 8 / resolution;
    // The more parts there are, the fewer elements each gets.
    const float across = resolution * std::clamp(1.25f / std::sqrt(float(groups.size())), 0.2f, 0.75f);
    for (const Box3& box : groups) {
        const float resolvable = 64 * rounding_error * max_component(abs(box.center()));
        zones_.push_back({box, std::max({diagonal(box) / across, resolvable, 1e-6f * largest_})});
    }
    zones_.push_back({world.bounds(), largest_});  // only a plane goes beyond it
}

float SizeField::at(const Box3& region) const {
    float size = infinity;
    for (const Zone& zone : zones_) {
        float gap = 0;
        for (int axis = 0; axis < 3; ++axis)
            gap = std::max({gap, zone.box.min[axis] - region.max[axis], region.min[axis] - zone.box.max[axis]});
        size = std::min(size, zone.size + growth_ * gap);
    }
    return size;
}

}  // namespace kaustik::radiosity
