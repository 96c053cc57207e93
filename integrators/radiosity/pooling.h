#pragma once

#include "integrators/radiosity/measure.h"
#include "integrators/radiosity/node_graph.h"

namespace kaustik::radiosity {

// From readings to irradiance: each node is smoothed with its neighbours as far as its noise calls for. Readings of
// nodes that the graph does not have yet are left out.

std::vector<Rgb> pool_direct(const NodeGraph& graph, std::span<const Reading> readings);
std::vector<Rgb> pool_caustics(const NodeGraph& graph, std::span<const Reading> readings);
std::vector<Rgb> pool_reflected(const NodeGraph& graph, std::span<const Reading> readings, const ElementMesh& mesh);

}  // namespace kaustik::radiosity
