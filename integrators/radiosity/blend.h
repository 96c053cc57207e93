#pragma once

#include <span>

#include "integrators/radiosity/element_mesh.h"

namespace kaustik::radiosity {

/// Whether nothing stands on a surface between two nearby points of it.
bool in_sight(const Scene& scene, const Anchor& a, const Anchor& b, int side);

/// The linear basis functions at a point of an element. Where a wall stands on the element, only the corners on the
/// point's side of it count, so neither light nor shadow leaks under the wall.
struct Blend {
    /// With `flat`, the corners count alike.
    Blend(const ElementMesh& mesh, const Spot& spot, int side, bool flat = false);

    Rgb of(std::span<const Rgb> values) const {
        return values[nodes[0]] * weights.x + values[nodes[1]] * weights.y + values[nodes[2]] * weights.z;
    }

    uint32_t nearest_node() const { return nodes[largest_of(weights)]; }
    static int largest_of(const Vec3& w) { return w.x >= w.y && w.x >= w.z ? 0 : w.y >= w.z ? 1 : 2; }

    Triangle nodes;
    Vec3 weights;
};

}  // namespace kaustik::radiosity
