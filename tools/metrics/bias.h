#pragma once

#include "tools/metrics/estimate.h"
#include "tools/metrics/plane.h"

namespace kaustik {

/// The expected relMSE of one run is `noise + bias` plus the reference's own noise.
struct ErrorSplit {
    double noise = NAN;
    double bias = NAN;  // squared; as an estimate it can fall below 0
    /// Three standard errors of `bias` were there none, plus the reference's noise, which also disturbs the weights.
    double bias_margin = NAN;

    bool has_bias() const { return bias > bias_margin; }
};

/// A reference with no `variances` counts as exact.
ErrorSplit split_error(const Estimate& runs, const Estimate& reference);

/// By what share the image is brighter than the reference around each pixel. It is blurred, to let bias show through
/// noise.
Plane brightness_error(const Image& image, const Image& reference);

double mean_luminance(const Image& image);

}  // namespace kaustik
