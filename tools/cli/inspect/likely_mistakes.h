#pragma once

#include "renderer/load/job.h"

namespace kaustik {

/// Warns of what is valid in a scene, but unlikely to be meant.
void warn_of_likely_mistakes(const Job& job, Warnings& warnings);

}  // namespace kaustik
