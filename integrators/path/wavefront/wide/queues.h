#pragma once

#include "accel/math/wide_records.h"
#include "integrators/path/wavefront/records.h"

namespace kaustik::wide::KAUSTIK_ISA {

using PathStates = wavefront::PathStateOf<Floats>;

template <template <class> class Cargo>
void push(wavefront::Queue<Cargo<float>>& queue, Mask lanes, const RayOf<Floats>& rays, const Cargo<Floats>& cargo) {
    const size_t count = std::popcount(lanes.bits());
    pack(lanes, rays, queue.rays.extend(count));
    pack(lanes, cargo, queue.cargo.extend(count));
}

}  // namespace kaustik::wide::KAUSTIK_ISA
