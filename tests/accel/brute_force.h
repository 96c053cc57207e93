#pragma once

#include <optional>

#include "accel/world/world.h"

namespace kaustik::testing {

/// Our triangle test on every triangle in turn: what our trees must answer, to the bit.
std::optional<Hit> exact_hit(const World& world, const Ray& ray);

/// A t by which the ray has met something, even if everything is moved by `tolerance`; or infinity. It shares no
/// arithmetic with the triangle tests of the accelerators.
double certain_hit(const World& world, const Ray& ray, double tolerance);

inline bool same_hit(const Hit& a, const Hit& b) {
    return a.t == b.t && a.u == b.u && a.v == b.v && a.primitive == b.primitive && a.instance == b.instance;
}

}  // namespace kaustik::testing
