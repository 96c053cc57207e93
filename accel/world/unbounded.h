#pragma once

#include "accel/world/accelerator.h"

namespace kaustik {

/// Adds a world's shapes with no end, which no tree can hold, to an accelerator of all the rest. If there are none it
/// is returned as it is, so that they cost other scenes nothing.
std::unique_ptr<Accelerator> with_unbounded(const World& world, std::unique_ptr<Accelerator> bounded);

}  // namespace kaustik
