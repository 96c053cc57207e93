// How an ElementMesh is made from a scene's shapes, and finds its way back to them.

#include <fmt/format.h>

#include <bit>

#include "integrators/radiosity/element_mesh.h"

namespace kaustik::radiosity {
namespace {

bool reflects_diffusely(const Surfaces& surfaces, uint32_t instance) {
    const std::span<const uint32_t> slots = surfaces.slots_of(instance);
    return std::any_of(slots.begin(), slots.end(),
                       [&](uint32_t slot) { return surfaces.finishes[slot].material->lobes.diffuse; });
}

uint64_t position_key(const Vec3& position) {
    uint64_t key = 0;
    for (int axis = 0; axis < 3; ++axis) key = hash_combine(key, std::bit_cast<uint32_t>(position[axis] + 0.f));
    return key;
}

}  // namespace

void require_room(double elements, const Location& location) {
    if (elements > most_elements)
        location.fail(
            fmt::format("radiosity: the scene needs over {} elements, which is the limit; use fewer "
                        "triangles, a lower 'resolution' or a larger 'element_size'",
                        most_elements));
}

ElementMesh::ElementMesh(const Scene& scene, const Coarseness& coarseness, const Location& location)
    : scene_(&scene), coarseness_(coarseness), sizes_(scene.surfaces.world, coarseness) {
    const World& world = scene.surfaces.world;
    std::vector<uint32_t> meshed;
    size_t shapes = 0;
    for (uint32_t i = 0; i < world.instances.size(); ++i) {
        if (!reflects_diffusely(scene.surfaces, i)) continue;
        meshed.push_back(i);
        shapes += !world.geometry_of(i).mesh;
    }
    const int detail = shapes <= 16 ? 44 : shapes <= 1024 ? 22 : 12;
    // Beyond this, a plane looks as it does at the edge. Its instances share one mesh, which must serve them all.
    std::vector<Box3> regions(world.geometries.size());
    for (const uint32_t i : world.unbounded())
        regions[world.instances[i].geometry].extendBy(world.instances[i].localise(world.surroundings()[2]));

    shape_meshes_.resize(world.geometries.size());
    size_t count = 0;
    for (const uint32_t i : meshed) {
        std::optional<ShapeMesh>& stand_in = shape_meshes_[world.instances[i].geometry];
        if (world.geometry_of(i).shape && !stand_in)
            stand_in.emplace(*world.geometry_of(i).shape, detail, regions[world.instances[i].geometry]);
        count += mesh_of(i).triangles.size();
        require_room(double(count), location);
    }
    elements.reserve(count);
    first_root_.assign(world.instances.size(), unmeshed);
    for (const uint32_t i : meshed) add_roots(i);

    double total_area = 0;
    for (const uint32_t leaf : leaves())
        if (!world.geometry_of(origins_[leaf]).is_unbounded()) total_area += area(elements[leaf]);
    const double largest = sizes_.largest();
    if (total_area > 0) require_room(4 * total_area / (largest * largest), location);
}

const Mesh& ElementMesh::mesh_of(uint32_t instance) const {
    const World& world = scene_->surfaces.world;
    const std::optional<ShapeMesh>& stand_in = shape_meshes_[world.instances[instance].geometry];
    return stand_in ? stand_in->mesh() : *world.geometry_of(instance).mesh;
}

void ElementMesh::add_roots(uint32_t instance) {
    const Mesh& mesh = mesh_of(instance);
    first_root_[instance] = uint32_t(elements.size());
    struct Known {
        uint32_t vertex;
        Vec3 normal;
    };
    std::unordered_multimap<uint64_t, Known> known(mesh.positions.size());
    for (uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) {
        const auto root = uint32_t(elements.size());
        elements.push_back({.corners = {0, 0, 0}});
        origins_.push_back(instance);
        const Vec3 at_corner[]{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
        SurfacePoint p[3];
        for (int i = 0; i < 3; ++i) p[i] = point({root, at_corner[i]}).surface;
        const Vec3 first = p[1].position - p[0].position, second = p[2].position - p[0].position;
        elements[root].used =
            Vec3d(first).cross(Vec3d(second)).length2() > 0 &&
            scene_->surfaces.finish(instance, point({root, at_corner[0]}).hit.primitive).material->lobes.diffuse;
        if (!elements[root].used) continue;

        const float extent = std::max(first.length(), second.length());
        for (int i = 0; i < 3; ++i) {
            // Creases keep their own vertices, but facets too small to tell apart share them.
            const auto fits = [&](const auto& entry) {
                const bool tiny = extent < vertices[entry.second.vertex].size / 2;
                return dot(entry.second.normal, p[i].shading_normal) > (tiny ? 0.85f : 0.999f);
            };
            const uint64_t key = position_key(mesh.corners(triangle)[i]);
            const auto alike = known.equal_range(key);
            uint32_t vertex = unmeshed;
            for (auto entry = alike.first; entry != alike.second; ++entry)
                if (fits(*entry)) vertex = std::min(vertex, entry->second.vertex);
            if (vertex == unmeshed) {
                vertex = add_vertex({root, at_corner[i]}, p[i].position, p[0].position + (first + second) / 3);
                known.emplace(key, Known{vertex, p[i].shading_normal});
            }
            elements[root].corners[i] = vertex;
        }
    }
}

uint32_t ElementMesh::add_vertex(const Spot& spot, const Vec3& position, const Vec3& centroid) {
    const float size = sizes_.at(Box3(position));
    const float inward = std::min(0.25f, 0.01f * size / (centroid - position).length());
    const Spot site = ascend({spot.element, spot.weights * (1 - inward) + Vec3(inward / 3)});
    vertices.push_back({position, size, site, point(site).surface});
    return uint32_t(vertices.size() - 1);
}

ElementMesh::Point ElementMesh::point(const Spot& spot) const {
    const Spot root = ascend(spot);
    const uint32_t index = origins_[root.element], triangle = root.element - first_root_[index];
    const Instance& instance = scene_->surfaces.world.instances[index];
    const std::optional<ShapeMesh>& stand_in = shape_meshes_[instance.geometry];
    const float u = root.weights.y, v = root.weights.z;
    const SurfacePoint local = stand_in ? stand_in->surface(triangle, u, v) : mesh_of(index).surface(triangle, u, v);
    return {instance.place(local, solved_time), {0, u, v, stand_in ? stand_in->part_of(triangle) : triangle, index}};
}

std::optional<Spot> ElementMesh::locate(const Vertex& vertex) const {
    const uint32_t first = first_root_[vertex.hit.instance];
    if (first == unmeshed) return {};
    Hit hit = vertex.hit;
    const Instance& instance = scene_->surfaces.world.instances[hit.instance];
    if (const std::optional<ShapeMesh>& stand_in = shape_meshes_[instance.geometry]) {
        hit = stand_in->nearest(instance.pose_at(vertex.point.time).to_object.point(vertex.point.position),
                                hit.primitive);
        if (!(hit.t < infinity)) return {};
    }
    if (!elements[first + hit.primitive].used) return {};
    return Spot{first + hit.primitive, {std::max(1 - hit.u - hit.v, 0.f), std::max(hit.u, 0.f), std::max(hit.v, 0.f)}};
}

}  // namespace kaustik::radiosity
