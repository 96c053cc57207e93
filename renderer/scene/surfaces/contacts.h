#pragma once

#include "renderer/scene/surfaces/coincidence.h"

namespace kaustik {

/// Where an instance may be flush with something. Elsewhere, rays pay nothing for flush faces.
struct Contact {
    Box3 region;
    uint64_t sides = 0;  // a `side_bit` for each direction that the faces can be seen from
    float reach = 0;     // within which the partners lie

    /// Sorts normals into the cells of a cube, three by three to a side, so that the axes lie in the middle of theirs.
    static uint64_t side_bit(const Vec3& normal) {
        const Vec3 size = abs(normal);
        const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
        const auto third = [&](float x) { return int(x > 0.3f * size[axis]) - int(x < -0.3f * size[axis]) + 1; };
        return uint64_t{1} << (9 * (2 * axis + int(normal[axis] < 0)) + 3 * third(normal[(axis + 1) % 3]) +
                               third(normal[(axis + 2) % 3]));
    }
};

/// One for each instance, or none if no faces are flush. It tries points all over the surfaces. One point that finds a
/// partner marks all faces of both instances that point the same way.
std::vector<Contact> find_contacts(const Surfaces& surfaces, const Accelerator& accelerator,
                                   const CoincidenceFinder& finder);

/// Whether a finish stops all light, and gives none.
inline bool is_plain(const Finish& finish) {
    return !finish.material->lobes.transmits && !finish.cut_out && !finish.emits;
}

}  // namespace kaustik
