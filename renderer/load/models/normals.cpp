#include "renderer/load/models/normals.h"

#include <algorithm>
#include <numeric>
#include <span>

#include "accel/machine/parallel.h"
#include "renderer/load/models/weld.h"

namespace kaustik {
namespace {

/// A triangle as one of its vertices sees it.
struct Wedge {
    uint32_t triangle, corner;
    Vec3d normal;  // of unit length, or zero for a degenerate triangle
    double weight;
    uint32_t parent;  // union-find over a vertex's wedges: those in one set share a normal
};

uint32_t root_of(std::span<Wedge> wedges, uint32_t i) {
    while (wedges[i].parent != i) i = wedges[i].parent = wedges[wedges[i].parent].parent;
    return i;
}

Wedge make_wedge(const Mesh& mesh, uint32_t triangle, uint32_t corner, NormalWeight weight, uint32_t index) {
    const auto p = mesh.corners(triangle);
    const Vec3d a = Vec3d(p[(corner + 1) % 3]) - Vec3d(p[corner]), b = Vec3d(p[(corner + 2) % 3]) - Vec3d(p[corner]);
    const Vec3d perpendicular = a.cross(b);
    const double area = perpendicular.length();
    return {triangle, corner, perpendicular.normalized(),
            weight == NormalWeight::area ? area : std::atan2(area, a.dot(b)), index};
}

/// The corners (3 × triangle + 0, 1 or 2) at vertex v are `corners[first[v]]` up to `corners[first[v + 1]]`.
struct CornersByVertex {
    std::vector<uint32_t> first, corners;

    CornersByVertex(const std::vector<Triangle>& triangles, size_t vertex_count)
        : first(vertex_count + 2), corners(3 * triangles.size()) {
        for (const Triangle& triangle : triangles)
            for (const uint32_t vertex : triangle) ++first[vertex + 2];
        std::partial_sum(first.begin(), first.end(), first.begin());
        for (uint32_t i = 0; i < corners.size(); ++i) corners[first[triangles[i / 3][i % 3] + 1]++] = i;
    }
};

/// Pairs of a key and a wedge's index. Wedges with equal keys may be joined.
using WedgeKeys = std::vector<std::pair<uint32_t, uint32_t>>;

/// Appends a normal for each set of joined wedges. `add_keys(wedge, index, keys)` gives a wedge its keys; one with none
/// keeps its normal. Wedges that share a key are joined if the cosine between them reaches `min_cosine`.
template <class AddKeys>
void average_normals(Mesh& mesh, const std::vector<Triangle>& topology, NormalWeight weight, double min_cosine,
                     const AddKeys& add_keys) {
    const CornersByVertex around(topology, mesh.positions.size());
    constexpr size_t chunk_size = 8192;
    constexpr uint32_t unset = ~0u;
    std::vector<std::vector<Vec3>> chunks(mesh.positions.size() / chunk_size + 1);
    std::vector<uint32_t> index_in_chunk(around.corners.size(), unset);

    parallel_chunks(mesh.positions.size(), chunk_size, [&](size_t begin, size_t end) {
        std::vector<Vec3>& normals = chunks[begin / chunk_size];
        std::vector<Wedge> wedges;
        std::vector<Vec3d> sums;
        WedgeKeys keys;
        for (size_t vertex = begin; vertex < end; ++vertex) {
            wedges.clear();
            keys.clear();
            const uint32_t first = around.first[vertex], count = around.first[vertex + 1] - first;
            for (uint32_t i = 0; i < count; ++i) {
                const uint32_t corner = around.corners[first + i];
                wedges.push_back(make_wedge(mesh, corner / 3, corner % 3, weight, i));
                if (wedges[i].normal != Vec3d(0)) add_keys(wedges[i], i, keys);
            }
            std::sort(keys.begin(), keys.end());
            for (size_t k = 1; k < keys.size(); ++k) {
                const uint32_t a = keys[k - 1].second, b = keys[k].second;
                if (keys[k - 1].first == keys[k].first && wedges[a].normal.dot(wedges[b].normal) >= min_cosine)
                    wedges[root_of(wedges, a)].parent = root_of(wedges, b);
            }
            sums.assign(count, Vec3d(0));
            for (uint32_t i = 0; i < count; ++i) sums[root_of(wedges, i)] += wedges[i].normal * wedges[i].weight;
            for (const auto& key : keys) {
                const uint32_t root = root_of(wedges, key.second);
                if (index_in_chunk[first + root] == unset) {
                    index_in_chunk[first + root] = normals.size();
                    normals.emplace_back(sums[root].normalized());
                }
                index_in_chunk[first + key.second] = index_in_chunk[first + root];
            }
        }
    });

    for (size_t chunk = 0; chunk < chunks.size(); ++chunk) {
        const size_t base = mesh.normals.values.size();
        const size_t end = std::min((chunk + 1) * chunk_size, mesh.positions.size());
        for (size_t i = around.first[chunk * chunk_size]; i < around.first[end]; ++i)
            if (const uint32_t corner = around.corners[i]; index_in_chunk[i] != unset)
                mesh.normals.indices[corner / 3][corner % 3] = base + index_in_chunk[i];
        mesh.normals.values.insert(mesh.normals.values.end(), chunks[chunk].begin(), chunks[chunk].end());
    }
}

constexpr double any_angle = -2;

CornerValues<Vec3> flat_normals(const Mesh& mesh) {
    return {{Vec3(0)}, std::vector<Triangle>(mesh.triangles.size(), {0, 0, 0})};
}

}  // namespace

void compute_normals(Mesh& mesh, NormalWeight weight, float crease_degrees) {
    const std::vector<Triangle> welded = welded_triangles(mesh);
    mesh.normals = flat_normals(mesh);
    const bool creases = crease_degrees < 180;
    // The margin keeps a bend of exactly the crease angle smooth all over a mesh, whatever the rounding.
    const double min_cosine = creases ? std::cos(radians(crease_degrees)) - 1e-5 : any_angle;
    average_normals(mesh, welded, weight, min_cosine, [&](const Wedge& wedge, uint32_t index, WedgeKeys& keys) {
        // An edge is known by its far vertex.
        for (const uint32_t step : {1, 2})
            keys.emplace_back(creases ? welded[wedge.triangle][(wedge.corner + step) % 3] : 0, index);
    });
}

void smooth_by_groups(Mesh& mesh, const std::vector<uint32_t>& group_of_triangle) {
    if (mesh.normals.empty()) mesh.normals = flat_normals(mesh);
    if (mesh.normals.indices.empty()) mesh.normals.indices = mesh.triangles;
    const auto add_group = [&](const Wedge& wedge, uint32_t index, WedgeKeys& keys) {
        if (const uint32_t group = group_of_triangle[wedge.triangle]) keys.emplace_back(group, index);
    };
    average_normals(mesh, mesh.triangles, NormalWeight::angle, any_angle, add_group);
}

}  // namespace kaustik
