#include "accel/tree/forest.h"

#include <stdexcept>

#include "accel/machine/parallel.h"
#include "accel/tree/storage.h"

namespace kaustik {
namespace {

/// Boxes that together hold a mesh, one for the triangles in each cell of a grid. Once rotated, they fit it much
/// better than its one box does.
std::vector<Box3> cover(const Mesh& mesh, int resolution) {
    const Bounds whole = Bounds::of(mesh.bounds());
    const Float4 scale = float(resolution) / (whole.max - whole.min);
    std::vector<Bounds> cells(resolution * resolution * resolution, Bounds::none());
    for (const Triangle& triangle : mesh.triangles) {
        const Float4 place = (to_float4(mesh.positions[triangle[0]]) - whole.min) * scale;
        const Int4 cell = __builtin_convertvector(min4(max4(place, splat4(0)), splat4(resolution - 1)), Int4);
        Bounds& bounds = cells[(cell[0] * resolution + cell[1]) * resolution + cell[2]];
        for (const uint32_t vertex : triangle) bounds.extend(to_float4(mesh.positions[vertex]));
    }
    std::vector<Box3> boxes;
    for (const Bounds& bounds : cells)
        if (!bounds.box().isEmpty()) boxes.push_back(bounds.box());
    return boxes;
}

/// As fine as is worth the time of placing every box of the cover for every instance.
int cover_resolution(size_t placements) {
    return placements <= 100 ? 8 : placements <= 10'000 ? 3 : 1;
}

}  // namespace

Primitives build_lower_level(const World& world, const MeshTreeBuilder& build) {
    if (world.instances.size() >= Link::index_limit) throw std::length_error("too many instances");
    Primitives top;
    std::vector<uint32_t> objects;
    std::vector<size_t> placements(world.geometries.size());
    for (uint32_t i = 0; i < world.instances.size(); ++i) {
        const Instance& instance = world.instances[i];
        if (const auto& mesh = world.geometry_of(i).mesh; mesh && !instance.transformed) {
            top.add_triangles(i, *mesh);
        } else {
            objects.push_back(i);
            placements[instance.geometry] += instance.motion ? 100 : 1;  // a sweep places a box at many times
        }
    }

    std::vector<std::vector<Box3>> covers(world.geometries.size());
    parallel_for(world.geometries.size(), [&](size_t index) {
        if (placements[index] == 0) return;
        const Geometry& geometry = world.geometries[index];
        if (geometry.shape) return covers[index].push_back(geometry.bounds());
        Primitives triangles;
        triangles.add_triangles(0, *geometry.mesh);
        build(uint32_t(index), triangles);
        covers[index] = cover(*geometry.mesh, cover_resolution(placements[index]));
    });

    std::vector<Box3> boxes(objects.size());
    parallel_chunks(objects.size(), 256, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) {
            const Instance& instance = world.instances[objects[i]];
            for (const Box3& box : covers[instance.geometry]) boxes[i].extendBy(instance.place(box));
        }
    });
    for (size_t i = 0; i < objects.size(); ++i) top.add_object(objects[i], boxes[i]);
    return top;
}

}  // namespace kaustik
