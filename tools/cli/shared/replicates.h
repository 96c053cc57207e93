#pragma once

#include "renderer/load/job.h"
#include "tools/metrics/estimate.h"

namespace kaustik {

/// Thrown out of a render that SIGINT or SIGTERM has stopped, by commands that have no use for part of an image.
struct Interrupted {};

/// Keeps apart the seeds of renders that may be compared. Stored references depend on these numbers.
enum class SeedUse { regression = 0, repeat = 1, reference = 2 };

uint64_t replicate_seed(uint64_t seed, SeedUse use, int index);

struct Replicate {
    Image image;
    uint32_t spp;
};

/// Renders the job afresh with another seed, preparation included. Needs an InterruptGuard.
Replicate render_replicate(const Job& job, uint64_t seed, uint32_t spp, std::optional<double> seconds = {});

/// Shares the job's samples between independent renders, rounding up.
Estimate render_estimate(const Job& job, uint64_t seed, int replicates);

}  // namespace kaustik
