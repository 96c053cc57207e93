#include "integrators/radiosity/patches.h"

#include "integrators/radiosity/blend.h"
#include "integrators/radiosity/disjoint_sets.h"
#include "integrators/radiosity/probe.h"
#include "materials/optics/warp.h"

namespace kaustik::radiosity {
namespace {

/// Of the grid that a vertex is sorted into: from two to four elements wide.
float cell_side(const MeshVertex& vertex, float scene_size) {
    return scene_size * std::exp2(std::ceil(std::log2(2 * vertex.size / scene_size)));
}

/// Names a node's cell, and which of six ways it faces.
uint64_t cell_key(const MeshVertex& vertex, int side, const Box3& scene_box) {
    const float scene_size = scene_box.size().length(), cell = cell_side(vertex, scene_size);
    const Vec3& normal = vertex.anchor.normal;
    const int axis = Blend::largest_of(abs(normal));
    uint64_t key = hash_combine(2 * axis + ((normal[axis] < 0) != (side == 1)), uint64_t(scene_size / cell));
    // The offset keeps the outermost walls off the planes of the grid.
    const Vec3 place = (vertex.position - scene_box.min) / cell + Vec3(1.03f);
    for (int i = 0; i < 3; ++i) key = hash_combine(key, uint64_t(int64_t(place[i])));
    return key;
}

DisjointSets cluster(const ElementMesh& mesh, const NodeGraph& graph) {
    const auto count = uint32_t(mesh.node_count());
    std::vector<uint64_t> keys(count);
    for (uint32_t node = 0; node < count; ++node)
        keys[node] = cell_key(mesh.vertices[node / 2], int(node % 2), mesh.scene().box);
    DisjointSets sets(count);
    for (uint32_t node = 0; node < count; ++node)
        for (const uint32_t other : graph.neighbours(node))
            if (keys[node] == keys[other]) sets.join(node, other);

    // Loose specks, such as leaves, are clustered though nothing connects them.
    std::vector<float> areas(count);
    for (uint32_t node = 0; node < count; ++node) {
        const std::span<const uint32_t> next = graph.neighbours(node);
        const bool scrap = std::any_of(next.begin(), next.end(), [&](uint32_t n) { return keys[n] != keys[node]; });
        const bool large = graph.area(node) > square(mesh.vertices[node / 2].size) / 64;
        areas[sets.find(node)] += large && (scrap || graph.beside_wall(node)) ? infinity : graph.area(node);
    }
    std::unordered_map<uint64_t, uint32_t> first_speck;
    for (uint32_t node = 0; node < count; ++node)
        if (areas[node] > 0 && areas[node] < square(mesh.vertices[node / 2].size) / 4 && !graph.beside_wall(node))
            sets.join(node, first_speck.try_emplace(keys[node], node).first->second);
    return sets;
}

/// A uniform point of a piece. Where a wall cuts the element, only the corner is sure to be on the patch's side.
Spot spot_in(const ElementMesh& mesh, const Patches::Piece& piece, const Vec2& u) {
    const Element& element = mesh.elements[piece.element];
    if (element.cut >> piece.side & 1) return mesh.vertices[element.corners[piece.corner]].site;
    const Vec2 w = sample_triangle(u);
    Vec3 weights(1 - w.x - w.y, w.x, w.y);
    std::swap(weights[Blend::largest_of(weights)], weights[piece.corner]);
    // Rounding must not put it into a wall that meets the edge.
    return {piece.element, weights * 0.99f + Vec3(0.01f / 3)};
}

}  // namespace

Patches::Patches(const ElementMesh& mesh, const NodeGraph& graph) : of_node(mesh.node_count()) {
    DisjointSets sets = cluster(mesh, graph);
    for (uint32_t node = 0; node < of_node.size(); ++node) {
        const uint32_t first = sets.find(node);
        of_node[node] = first == node ? uint32_t(areas.size()) : of_node[first];
        if (first == node) areas.push_back(0);
        areas[of_node[node]] += graph.area(node);
    }
    pieces.resize(size());
    for (const uint32_t leaf : mesh.leaves())
        for (uint8_t side = 0; side < 2; ++side)
            for (uint8_t corner = 0; corner < 3; ++corner)
                pieces[of_node[node_of(mesh.elements[leaf].corners[corner], side)]].push_back({leaf, corner, side});
}

std::vector<Rgb> Patches::average(const NodeGraph& graph, std::span<const Rgb> values) const {
    std::vector<Rgb> means(size(), Rgb(0));
    for (uint32_t node = 0; node < of_node.size(); ++node)
        means[of_node[node]] += values[node] * (graph.area(node) / areas[of_node[node]]);
    return means;
}

std::vector<Link> trace_links(const ElementMesh& mesh, const Patches& patches, uint32_t patch, uint32_t rays,
                              uint64_t seed) {
    const std::vector<Patches::Piece>& pieces = patches.pieces[patch];
    std::vector<float> areas;
    areas.reserve(pieces.size());
    for (const Patches::Piece& piece : pieces) areas.push_back(mesh.area(mesh.elements[piece.element]));
    const Distribution by_area(areas);

    std::vector<Link> landed;
    landed.reserve(rays);
    for (uint32_t i = 0; i < rays; ++i) {
        Sampler sampler = solve_sampler(seed, Use::form_factors, patch, i);
        const Sample4 u = sampler.next();
        const Patches::Piece& piece = pieces[by_area.sample(u.z).index];
        const Probe probe(mesh, spot_in(mesh, piece, u.xy), piece.side);
        probe.look_around(sampler, [&](const Vertex& met, const Rgb& throughput) {
            const Rgb share = throughput * diffuse_albedo(met) / float(rays);
            if (const std::optional<Spot> root = mesh.locate(met); root && is_finite(share) && !is_black(share))
                landed.push_back(
                    {patches.of_node[Blend(mesh, mesh.descend(*root), side_seen(met)).nearest_node()], share});
        });
    }
    std::stable_sort(landed.begin(), landed.end(), [](const Link& a, const Link& b) { return a.patch < b.patch; });
    std::vector<Link> links;
    for (const Link& link : landed) {
        if (links.empty() || links.back().patch != link.patch) links.push_back({link.patch, Rgb(0)});
        links.back().share += link.share;
    }
    links.shrink_to_fit();
    return links;
}

}  // namespace kaustik::radiosity
