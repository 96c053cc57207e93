#pragma once

#include "tools/metrics/estimate.h"
#include "tools/metrics/plane.h"

namespace kaustik {

/// The chance that Student's t lies further from 0 than `t`.
double student_tails(double t, int degrees_of_freedom);

/// One colour channel of one block.
struct BlockDifference {
    int left = 0, top = 0, width = 0, height = 0, channel = 0;
    float value = 0, reference = 0;
};

struct Significance {
    /// At most the chance that noise alone gives evidence this strong anywhere in the image.
    double p_value = 1;
    bool differs = false;
    BlockDifference strongest;
    /// If it differs: for each pixel, the mean over block sizes of the t of its block, as a share of the t that fails,
    /// up to 1.
    Plane evidence;
};

/// Whether two estimates of the same size differ by more than their noise: Welch's t-test on every channel of every
/// block, with `false_alarm_rate` shared equally between block sizes and then between blocks (Bonferroni).
Significance test_difference(const Estimate& image, const Estimate& reference, double false_alarm_rate);

/// Roughly the least change in the brightness of the whole image, as a share, that the test finds in its noisy
/// parts. Infinite if there are none.
double detectable_change(const Estimate& reference, double false_alarm_rate);

}  // namespace kaustik
