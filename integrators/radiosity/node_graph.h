#pragma once

#include <span>

#include "integrators/radiosity/measure.h"

namespace kaustik::radiosity {

/// Which nodes are neighbours: those at the ends of an edge with nothing standing between them.
class NodeGraph {
public:
    /// Also marks the leaves that are cut.
    explicit NodeGraph(ElementMesh& mesh);

    size_t size() const { return counts_.size(); }
    std::span<const uint32_t> neighbours(uint32_t node) const {
        return {neighbours_.data() + first_[node / 2] * 2 + node % 2 * slots(node / 2), counts_[node]};
    }
    bool beside_wall(uint32_t node) const { return counts_[node] < slots(node / 2); }
    float area(uint32_t node) const { return areas_[node / 2]; }

    /// Lets noisy nodes pool their samples, each for its own number of passes, by a diffusion that keeps the power.
    /// No more flows along an edge than the errors at its ends can explain, so real steps in the light stay.
    std::vector<Rgb> smooth(std::vector<Reading> readings, std::span<const uint8_t> passes) const;

private:
    size_t slots(uint32_t vertex) const { return first_[vertex + 1] - first_[vertex]; }

    std::vector<float> areas_;
    std::vector<size_t> first_;         // the edges before each vertex's
    std::vector<uint32_t> neighbours_;  // for each vertex, room for all its edges on the front, then on the back
    std::vector<uint32_t> counts_;
};

}  // namespace kaustik::radiosity
