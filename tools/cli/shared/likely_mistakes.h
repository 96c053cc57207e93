#pragma once

#include "renderer/load/job.h"

namespace kaustik {

/// Warns of what is valid in a scene, but unlikely to be meant.
void warn_of_likely_mistakes(const Job& job, Warnings& warnings);

/// For a render that came out black, with the likeliest reason.
void warn_of_black_image(const Job& job, Warnings& warnings);

}  // namespace kaustik
