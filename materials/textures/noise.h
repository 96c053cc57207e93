#pragma once

#include "accel/math/vector.h"

namespace kaustik {

/// Sums of Perlin's gradient noise (2002). Each octave has twice the frequency of the last and half its amplitude.
struct FractalNoise {
    int octaves;
    uint64_t seed;

    /// Between −1 and 1, with a mean of 0 and features about one unit across.
    float at(const Vec3& p) const { return sum(p, false); }
    /// Between 0 and 1: every octave is folded at zero, which leaves sharp creases.
    float turbulence(const Vec3& p) const { return sum(p, true); }

private:
    float sum(Vec3 p, bool folded) const;
};

}  // namespace kaustik
