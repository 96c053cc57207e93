#pragma once

#include <array>
#include <functional>
#include <vector>

#include "accel/geometry/ray.h"

namespace kaustik {

/// The work of one query.
struct TraversalCounts {
    uint32_t nodes = 0;       // nodes or cells visited
    uint32_t primitives = 0;  // triangles and analytic shapes tested
};

/// A node's box in the world, where an instance may have turned it.
struct NodeBox {
    std::array<Vec3, 8> corners;  // bit i of an index chooses the high side of the box's own axis i
    int depth;                    // 0 for the root
};

/// A look inside an accelerator, for pictures, statistics and faces that coincide. Ordinary queries pay nothing for it.
class Inspector {
public:
    /// What it takes to find the ray's closest hit.
    virtual TraversalCounts count(const Ray& ray) const = 0;

    /// Appends all that the ray hits, in any order and some more than once. An analytic shape gives its first hit only.
    virtual void list_hits(const Ray& ray, std::vector<Hit>& hits) const = 0;
    /// It stops when the list is so long, or a file of one triangle written over and over would take for ever.
    static constexpr size_t most_listed = 96;

    /// The nodes visited plus the primitives tested that the surface area heuristic expects of a random line through
    /// the root's box, if no hit stops it.
    virtual double sah_cost() const = 0;

    /// Visits each node and leaf down to a depth, parents first. It goes on into instances, as they stand at time 0.
    virtual void for_each_box(int max_depth, const std::function<void(const NodeBox&)>& visit) const = 0;

protected:
    ~Inspector() = default;
};

}  // namespace kaustik
