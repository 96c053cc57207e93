#pragma once

#include "integrators/raster/shader.h"

namespace kaustik::raster {

bool is_shiny(const Finish& finish);

/// For the largest of the instances that are shiny, at mid-shutter. In a probe, the others reflect the sky.
std::map<uint32_t, Probe> make_probes(const Lighting& lighting);

}  // namespace kaustik::raster
