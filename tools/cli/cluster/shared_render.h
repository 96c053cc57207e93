#pragma once

#include "renderer/load/job.h"
#include "renderer/render/loop/render.h"

namespace kaustik {

/// What the other ranks added to the figures of rank 0.
struct AssistedWork {
    uint64_t rays = 0, samples_not_finite = 0;
    int threads = 0;
};

/// Rank 0's stand-in for `Render::run`, which spreads the passes over all ranks. Whenever it reports progress or
/// returns, `render` holds what a single process would after as many passes. Throws InputError for a rank with another
/// scene.
Render::Outcome lead_render(const Job& job, Render& render, const Control& control, AssistedWork& assisted);

/// Renders passes for rank 0 until it is dismissed.
void assist_render(const Job& job, const Control& control);

}  // namespace kaustik
