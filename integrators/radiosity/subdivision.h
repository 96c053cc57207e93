#pragma once

#include "integrators/radiosity/measure.h"

namespace kaustik::radiosity {

/// Splits, once, the elements across which the light changes by more than `settings.contrast` and by more than its
/// noise can explain (Cohen et al. 1986). `light` is at the nodes. Returns whether any was split.
bool subdivide_by_contrast(ElementMesh& mesh, std::span<const Reading> light, const Settings& settings);

}  // namespace kaustik::radiosity
