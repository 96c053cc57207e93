#include "integrators/radiosity/node_graph.h"

#include "accel/machine/parallel.h"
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

std::vector<Rgb> NodeGraph::smooth(std::vector<Reading> readings, std::span<const uint8_t> passes) const {
    if (passes.empty()) return {};
    std::vector<float> shares(readings.size());  // the area that a node may trade with each neighbour
    for (uint32_t node = 0; node < shares.size(); ++node) shares[node] = area(node) / float(counts_[node] + 1);
    const auto diffused = [&](uint32_t node, int pass) {
        const Reading& own = readings[node];
        Reading result = own;
        const float per_area = 1 / area(node);
        for (const uint32_t other : neighbours(node)) {
            const int passes_done = std::min(passes[node], passes[other]) - pass;
            if (passes_done < 0) continue;
            // Under diffusion, the differences that noise makes between neighbours fall as one over the time.
            const float explained = 3 * (own.error + readings[other].error) / float(2 + passes_done);
            const Rgb step = readings[other].value - own.value;
            const float height = mean(abs(step)), share = std::min(shares[node], shares[other]) * per_area;
            result.value += step * (height > explained ? share * (explained / height) : share);
            result.error += (readings[other].error - own.error) * share;
        }
        return result;
    };
    std::vector<Reading> next = readings;
    for (int pass = *std::max_element(passes.begin(), passes.end()); pass > 0; --pass) {
        parallel_chunks(readings.size(), 2048, [&](size_t begin, size_t end) {
            for (auto node = uint32_t(begin); node < end; ++node)
                if (passes[node] >= pass) next[node] = diffused(node, pass);
        });
        readings.swap(next);
    }
    std::vector<Rgb> values(readings.size());
    std::transform(readings.begin(), readings.end(), values.begin(), [](const Reading& at) { return at.value; });
    return values;
}

}  // namespace kaustik::radiosity
