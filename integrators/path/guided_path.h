#pragma once

#include "renderer/render/loop/integrator.h"

namespace kaustik {

/// A path tracer that learns from the first `training_paths` samples of the frame.
std::unique_ptr<Integrator> make_guided_path_tracer(const IntegratorContext& context, uint32_t max_bounces,
                                                    size_t training_paths);

}  // namespace kaustik
