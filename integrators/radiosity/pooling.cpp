#include "integrators/radiosity/pooling.h"

#include "accel/machine/parallel.h"

namespace kaustik::radiosity {
namespace {

template <class Passes>
std::vector<Rgb> pool(const NodeGraph& graph, std::span<const Reading> readings, float most, const Passes& passes_for) {
    std::vector<uint8_t> passes(readings.size());
    parallel_chunks(readings.size(), 4096, [&](size_t begin, size_t end) {
        for (auto node = uint32_t(begin); node < end; ++node) passes[node] = uint8_t(std::min(most, passes_for(node)));
    });
    return graph.smooth({readings.begin(), readings.end()}, passes);
}

/// Enough to bring the noise around a node down to `tolerance`; each pass pools about four more nodes.
std::optional<float> passes_for_noise(const NodeGraph& graph, std::span<const Reading> readings, uint32_t node,
                                      float tolerance) {
    float level = mean(readings[node].value), error = readings[node].error;
    for (const uint32_t other : graph.neighbours(node)) {
        level += mean(readings[other].value);
        error += readings[other].error;
    }
    return level > 0 ? std::optional(square(error / level / tolerance) / 4) : std::nullopt;
}

}  // namespace

std::vector<Rgb> pool_direct(const NodeGraph& graph, std::span<const Reading> readings) {
    // Where all is black there is a full shadow, which must stay so.
    return pool(graph, readings.first(graph.size()), 8,
                [&](uint32_t node) { return passes_for_noise(graph, readings, node, 0.025f).value_or(0); });
}

std::vector<Rgb> pool_caustics(const NodeGraph& graph, std::span<const Reading> readings) {
    // Here black may only mean that no ray happened to land.
    return pool(graph, readings, 24,
                [&](uint32_t node) { return passes_for_noise(graph, readings, node, 0.025f).value_or(infinity); });
}

std::vector<Rgb> pool_reflected(const NodeGraph& graph, std::span<const Reading> readings, const ElementMesh& mesh) {
    return pool(graph, readings.first(graph.size()), 32,
                [&](uint32_t node) { return 3 / ray_share(mesh.vertices[node / 2], graph.area(node)); });
}

}  // namespace kaustik::radiosity
