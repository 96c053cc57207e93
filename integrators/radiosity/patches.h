#pragma once

#include "integrators/radiosity/node_graph.h"

namespace kaustik::radiosity {

/// The unknowns of the linear system: clusters of nodes that are near each other, face the same way and have no wall
/// between them. Their number follows the SizeField, and not the number of triangles.
struct Patches {
    Patches(const ElementMesh& mesh, const NodeGraph& graph);

    size_t size() const { return areas.size(); }
    /// The mean of values at the nodes.
    std::vector<Rgb> average(const NodeGraph& graph, std::span<const Rgb> values) const;

    /// The third of a leaf that is nearest one of its corners.
    struct Piece {
        uint32_t element;
        uint8_t corner, side;
    };

    std::vector<uint32_t> of_node;
    std::vector<float> areas;
    std::vector<std::vector<Piece>> pieces;
};

/// What one patch brings another.
struct Link {
    uint32_t patch;
    Rgb share;  // the receiver's irradiance over the source's: the form factor times the source's albedo
};

/// The sources of one patch, in order, by cosine-distributed rays from points all over it (Malley 1988). There are
/// no more of them than rays that land, so all the links together take memory in proportion to the patches.
std::vector<Link> trace_links(const ElementMesh& mesh, const Patches& patches, uint32_t patch, uint32_t rays,
                              uint64_t seed);

}  // namespace kaustik::radiosity
