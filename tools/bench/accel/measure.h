#pragma once

#include <span>

#include "tools/bench/accel/workload.h"

namespace kaustik::bench {

/// Builds each accelerator, traces the same rays with each, and prints a table with ratios to the first.
void compare_accelerators(const Workload& workload, std::span<const AcceleratorType> types);

}  // namespace kaustik::bench
