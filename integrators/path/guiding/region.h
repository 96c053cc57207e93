#pragma once

#include <optional>

#include "integrators/path/guiding/square_warp.h"

namespace kaustik::guiding {

/// What one vertex of a training path found. Values are per unit of the throughput that reached it, and are negative
/// if that kind of sample was not taken.
struct Observation {
    Vec3 position;
    uint32_t region;
    float light = -1;   // of a light sample
    float bounce = -1;  // of a BSDF sample and all that followed, before dividing by `pdf`
    float pdf = 1;      // of the warp
    uint8_t bounce_cost = 0;
    uint8_t cell = 0;           // of the warp's square
    bool warpable : 1 = false;  // the bounce was by a diffuse lobe
    bool shiny : 1 = false;     // the bounce met a surface with no diffuse lobe
    bool first : 1 = false;     // on its path
};

/// How many samples of one kind are worth taking (Rath et al. 2022, with a count for each kind as in Meyer et al.
/// 2024).
template <class Real>
struct WorthOf {
    Real size = 0;    // √(second moment / cost)
    Real spread = 0;  // √(variance / cost)

    /// Bounds the weight of a path that the guide wrongly took for worthless.
    static constexpr float least_chance = 0.1f;
    static constexpr float most_splits = 8;
    /// Splitting is held back, since evenly spread samples already remove part of the variance that was measured.
    static constexpr float splitting_restraint = 0.7f;

    /// Below 1, it is the chance of taking one.
    Real count(const Real& importance) const {
        const Real chance = importance * size;
        const Real splits = min(Real(most_splits), max(Real(1), importance * spread * splitting_restraint + 0.5f));
        return select(chance >= 1, to_real(to_int(splits)), max(Real(least_chance), chance));
    }
};
using Worth = WorthOf<float>;

/// What paths are told in one part of the scene.
template <class Real>
struct AdviceOf {
    WorthOf<Real> light, bounce;
    Real unit = 0;          // for a path that starts here, the `Worth` of one sample; 0 if too little is known
    IntOf<Real> warp = -1;  // among the chart's, if it has one
    Real padding[2]{0, 0};
};
using Advice = AdviceOf<float>;

struct Moments {
    double count = 0, sum = 0, squares = 0;

    void add(double value, double value2) { add({1, value, value2}); }
    void add(const Moments& other) { *this = {count + other.count, sum + other.sum, squares + other.squares}; }
    void fade(double share) { *this = {count * share, sum * share, squares * share}; }

    double mean() const { return count > 0 ? sum / count : 0; }
    double second() const { return count > 0 ? squares / count : 0; }
    double variance() const { return std::max(second() - mean() * mean(), 0.0); }
};

/// What has been learnt of one part of the scene.
///
/// A caustic is found too seldom for one region to learn it. So a bounce that meets a shiny surface is credited with
/// `shiny_square`, the mean square of all such bounces in the scene, whatever it found itself.
class Experience {
public:
    void add(const Observation& seen, float shiny_square);
    /// Lets what comes next count for more.
    void fade(float moments, float directions);

    double bounce_cost() const { return bounce.count > 0 ? std::max(cost_sum_ / bounce.count, 1.0) : 1; }

    /// Empty if sampling the BSDF is about as good.
    std::optional<SquareWarp> fit(float shiny_square) const;

    Moments light, bounce;
    double starts = 0;  // paths whose first vertex was here

private:
    double cost_sum_ = 0;
    SquareWarp::Cells counts_{}, shiny_counts_{}, sums_{};
};

}  // namespace kaustik::guiding
