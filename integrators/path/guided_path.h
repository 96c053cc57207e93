#pragma once

#include "renderer/render/loop/integrator.h"

namespace kaustik {

/// A path tracer that learns from the first samples of the frame, or follows a guide that has been saved.
std::unique_ptr<Integrator> make_guided_path_tracer(const Parameters& parameters, const IntegratorContext& context);

}  // namespace kaustik
