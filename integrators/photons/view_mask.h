#pragma once

#include "integrators/photons/photon.h"

namespace kaustik {

/// Which surfaces matter to the picture: those that the camera sees, and those that light them. It is found by tracing
/// paths from the camera (Peter and Pietrek 1998), and only steers effort, so a mistake in it adds noise but no bias.
class ViewMask {
public:
    ViewMask(const Scene& scene, const SamplerSettings& sampler);

    bool contains(const Vertex& vertex) const { return hits_[slot_of(vertex)] >= 2; }

private:
    uint32_t slot_of(const Vertex& vertex) const;

    Vec3 centre_;
    float cells_per_unit_;
    std::vector<uint8_t> hits_;  // a hash table of cells and the ways that surfaces face
};

}  // namespace kaustik
