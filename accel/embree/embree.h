#pragma once

#include "accel/world/accelerator.h"

namespace kaustik {

/// Intel's Embree in its robust mode, in which it makes no spatial splits.
std::unique_ptr<Accelerator> build_embree(const World& world);

/// Embree at its fastest, with its high build quality, as a yardstick. Rays leak through edges and may hit the surface
/// that they left.
std::unique_ptr<Accelerator> build_fast_embree(const World& world);

}  // namespace kaustik
