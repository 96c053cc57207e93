#pragma once

#include "materials/base/image/image.h"
#include "tools/metrics/plane.h"

namespace kaustik {

// How visible the difference is, from 0 to 1, to someone who flips between two images of the same size at 67 pixels
// per degree.

/// Andersson et al. 2020, "FLIP: A Difference Evaluator for Alternating Images". Values are clamped to [0, 1].
Plane flip_ldr(const Image& image, const Image& reference);

/// Andersson et al. 2021, "Visualizing Errors in Rendered High Dynamic Range Images": the worst of a range of
/// exposures that the reference sets.
Plane flip_hdr(const Image& image, const Image& reference);

}  // namespace kaustik
