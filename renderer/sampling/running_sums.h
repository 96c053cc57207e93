#pragma once

#include "accel/math/real.h"

namespace kaustik {

/// One of the steps into which running sums cut [0, 1).
template <class Real>
struct StepOf {
    IntOf<Real> index;
    Real width;
    Real remainder;  // a fresh number in [0, 1)
};

/// The step that holds `u`. The sums run from 0 to `whole`, and lie in a table as `bracket` needs them. In a vector,
/// a negative number saves the search, and stays negative.
template <class Real, class T>
StepOf<Real> find_step(const T* table, const IntOf<Real>& first, int count, const Real& u, float whole = 1) {
    const Real scaled = min(Real(whole * below_one), u * whole);
    const auto [index, start, end] = bracket(table, first, count, scaled);
    return {index, (end - start) * (1 / whole), min(Real(below_one), (scaled - start) / (end - start))};
}

}  // namespace kaustik
