#pragma once

#include "accel/accelerator.h"

namespace kaustik {

/// Intel's Embree, in its robust mode and at its high build quality.
std::unique_ptr<Accelerator> build_embree(const World& world);

}  // namespace kaustik
