#pragma once

#include "integrators/path/guiding/guide.h"
#include "renderer/render/loop/integrator.h"

namespace kaustik::guiding {

/// One sample's radiance. It is the estimator of the plain path tracer, but the guide decides how many light samples
/// and bounces each vertex takes, and warps the random numbers of diffuse bounces. Whatever the guide says, the
/// expected value is the same. With `observations`, each vertex adds what it found.
Rgb guided_radiance(PixelSample& sample, const Guide& guide, uint32_t max_bounces,
                    std::vector<Observation>* observations);

}  // namespace kaustik::guiding
