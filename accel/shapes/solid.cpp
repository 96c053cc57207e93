#include "accel/shapes/solid.h"

namespace kaustik {

Crossings& scratch_crossings() {
    thread_local Crossings crossings;
    crossings.clear();
    return crossings;
}

ShapeHit Solid::intersect(const Ray& ray) const {
    Crossings& crossings = scratch_crossings();
    add_crossings(Line::of(ray), crossings);
    for (const Crossing& crossing : crossings)
        if (const ShapeHit hit = hit_within(ray, crossing.t, crossing.part);
            hit.t < infinity && hit.part < part_count())
            return hit;
    return {};
}

}  // namespace kaustik
