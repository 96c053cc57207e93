#include "integrators/radiosity/node_graph.h"

#include "accel/parallel.h"
#include "integrators/radiosity/blend.h"

namespace kaustik::radiosity {
namespace {

/// The other ends of each vertex's edges.
std::vector<std::vector<uint32_t>> adjacent_vertices(const ElementMesh& mesh, std::span<const uint32_t> leaves) {
    std::vector<std::vector<uint32_t>> adjacent(mesh.vertices.size());
    for (std::vector<uint32_t>& list : adjacent) list.reserve(8);
    for (const uint32_t leaf : leaves)
        for (const uint32_t a : mesh.elements[leaf].corners)
            for (const uint32_t b : mesh.elements[leaf].corners)
                if (a != b && std::find(adjacent[a].rbegin(), adjacent[a].rend(), b) == adjacent[a].rend())
                    adjacent[a].push_back(b);
    return adjacent;
}

}  // namespace

NodeGraph::NodeGraph(ElementMesh& mesh) : areas_(mesh.vertex_areas()), first_{0}, counts_(mesh.node_count()) {
    const std::vector<uint32_t> leaves = mesh.leaves();
    const std::vector<std::vector<uint32_t>> adjacent = adjacent_vertices(mesh, leaves);
    for (const std::vector<uint32_t>& list : adjacent) first_.push_back(first_.back() + list.size());
    neighbours_.resize(2 * first_.back());
    parallel_chunks(mesh.node_count(), 512, [&](size_t begin, size_t end) {
        for (auto node = uint32_t(begin); node < end; ++node) {
            const uint32_t a = node / 2;
            const int side = int(node % 2);
            // Both ends trace the same ray, so that they agree.
            for (const uint32_t b : adjacent[a])
                if (in_sight(mesh.scene(), mesh.vertices[std::min(a, b)].anchor, mesh.vertices[std::max(a, b)].anchor,
                             side))
                    neighbours_[2 * first_[a] + side * slots(a) + counts_[node]++] = node_of(b, side);
        }
    });

    for (const uint32_t leaf : leaves) {
        Element& element = mesh.elements[leaf];
        element.cut = 0;
        for (int side = 0; side < 2; ++side)
            for (int i = 0; i < 3; ++i) {
                const uint32_t a = node_of(element.corners[i], side), b = node_of(element.corners[(i + 1) % 3], side);
                const std::span<const uint32_t> seen = neighbours(a);
                if (beside_wall(a) && std::find(seen.begin(), seen.end(), b) == seen.end()) element.cut |= 1 << side;
            }
    }
}

void NodeGraph::smooth(std::vector<Rgb>& irradiance, std::span<const uint8_t> passes) const {
    if (passes.empty()) return;
    std::vector<float> shares(irradiance.size());  // the area that a node may trade with each neighbour
    for (uint32_t node = 0; node < shares.size(); ++node) shares[node] = area(node) / float(counts_[node] + 1);
    std::vector<Rgb> next = irradiance;
    for (int pass = *std::max_element(passes.begin(), passes.end()); pass > 0; --pass) {
        parallel_chunks(irradiance.size(), 4096, [&](size_t begin, size_t end) {
            for (auto node = uint32_t(begin); node < end; ++node) {
                if (passes[node] < pass) continue;
                Rgb gain(0);
                const float per_area = 1 / area(node);
                for (const uint32_t other : neighbours(node))
                    if (passes[other] >= pass)
                        gain += (irradiance[other] - irradiance[node]) *
                                (std::min(shares[node], shares[other]) * per_area);
                next[node] = irradiance[node] + gain;
            }
        });
        irradiance.swap(next);
    }
}

}  // namespace kaustik::radiosity
