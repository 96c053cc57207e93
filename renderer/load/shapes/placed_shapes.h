#pragma once

#include <memory>

#include "accel/geometry/transform.h"
#include "renderer/scene/placement/transforms.h"

namespace kaustik {

/// A shape that is no group or instance, with all that those around it add.
struct PlacedShape {
    const Value* shape = nullptr;
    const Value* material = nullptr;  // null where none is given
    const Value* emission = nullptr;
    const Value* strength = nullptr;  // its "watts", "lumens" or "nits"
    Matrix to_world;                  // for a shape that moves, to the space that `motion` starts from
    std::shared_ptr<const Trajectory> motion;
    uint32_t object = 0;  // the place in "shapes" of the entry that it comes from, from 1
    bool flipped = false;

    /// What an enclosing instance has fixed, so that shapes inside cannot change it.
    struct Fixed {
        bool material = false, emission = false, strength = false;
    } fixed;
};

/// Multiplies out the groups and instances of validated "shapes" and "objects", to which the result refers. Cycles,
/// unknown names and expansion past the limits are refused first.
std::vector<PlacedShape> place_shapes(const Value& shapes, const Value& objects);

}  // namespace kaustik
