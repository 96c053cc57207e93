#include "integrators/radiosity/pooling.h"

namespace kaustik::radiosity {
namespace {

template <class Passes>
std::vector<Rgb> pool(const NodeGraph& graph, std::span<const Reading> readings, float most, const Passes& passes_for) {
    std::vector<Rgb> values(readings.size());
    std::vector<uint8_t> passes(readings.size());
    for (uint32_t node = 0; node < readings.size(); ++node) {
        values[node] = readings[node].value;
        passes[node] = uint8_t(std::min(most, passes_for(node)));
    }
    graph.smooth(values, passes);
    return values;
}

/// Enough to bring the noise around a node down to `tolerance`; each pass pools about four more nodes.
float passes_for_noise(const NodeGraph& graph, std::span<const Reading> readings, uint32_t node, float tolerance) {
    float level = mean(readings[node].value), error = readings[node].error;
    for (const uint32_t other : graph.neighbours(node)) {
        level += mean(readings[other].value);
        error += readings[other].error;
    }
    return level > 0 ? square(error / (level * tolerance)) / 4 : infinity;
}

}  // namespace

std::vector<Rgb> pool_direct(const NodeGraph& graph, std::span<const Reading> readings, size_t count) {
    return pool(graph, readings.first(count), 12,
                [&](uint32_t node) { return passes_for_noise(graph, readings, node, 0.015f); });
}

std::vector<Rgb> pool_caustics(const NodeGraph& graph, std::span<const Reading> readings) {
    return pool(graph, readings, 24, [&](uint32_t node) { return passes_for_noise(graph, readings, node, 0.025f); });
}

std::vector<Rgb> pool_reflected(const NodeGraph& graph, std::span<const Reading> readings, const ElementMesh& mesh) {
    return pool(graph, readings.first(mesh.node_count()), 32,
                [&](uint32_t node) { return 3 / ray_share(mesh.vertices[node / 2], graph.area(node)); });
}

}  // namespace kaustik::radiosity
