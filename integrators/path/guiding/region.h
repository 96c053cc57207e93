#pragma once

#include <optional>

#include "accel/math/float4.h"
#include "integrators/path/guiding/square_warp.h"

namespace kaustik::guiding {

/// What one vertex of a training path found. Values are per unit of the throughput that reached it.
struct Observation {
    Vec3 position;
    uint32_t region;
    // Of a light sample: what it would bring if nothing were in the way, the chance that its shadow ray was given, and
    // what it brought, divided by that chance.
    float unshadowed, shadow_chance, light;
    float bounce = -1;  // of a BSDF sample and all that followed, before dividing by `pdf`; negative if none was taken
    float pdf = 1;      // of the warp
    uint8_t bounce_cost = 0;
    uint8_t cell = 0;  // of the warp's square
    // Not bit-fields: setting those reads fresh memory before writing it, which faults twice for each page.
    bool warpable = false;  // the bounce was by a diffuse lobe
    bool shiny = false;     // the bounce met a surface with no diffuse lobe
    bool first = false;     // on its path
};

/// In the guide's reckoning, a ray and its vertex cost 1.
namespace cost {
inline constexpr float shadow_ray = 0.35f;
}

/// Says how many samples of each kind are worth taking in one part of the scene (Rath et al. 2022, with a count for
/// each kind as in Meyer et al. 2024). A path's `importance` turns the figures here into counts.
template <class Real>
struct AdviceOf {
    Real light_spread = 0;   // √(variance / cost) of a light sample
    Real visibility = 0;     // √(the share of unshadowed second moment that arrives / the cost of a shadow ray)
    Real bounce_size = 0;    // √(second moment / cost) of a bounce
    Real bounce_spread = 0;  // √(variance / cost)
    Real unit = 0;           // for a path that starts here, what one sample is worth; 0 if too little is known
    IntOf<Real> warp = -1;   // among the chart's, if it has one
    Real padding[2]{0, 0};

    static constexpr int most_splits = 8;

    Real light_count(const Real& importance) const { return splits(importance * light_spread); }

    /// Below 1, it is the chance of taking one.
    Real bounce_count(const Real& importance) const {
        // Bounds the weight of a path that the guide wrongly took for worthless.
        constexpr float least_chance = 0.35f;
        const Real chance = importance * bounce_size;
        return select(chance >= 1, splits(importance * bounce_spread), max(Real(least_chance), chance));
    }

private:
    static Real splits(const Real& ideal) {
        // Evenly spread samples already remove part of the variance that was measured.
        constexpr float restraint = 0.45f;
        return to_real(to_int(min(Real(most_splits), max(Real(1), ideal * restraint + 0.5f))));
    }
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

/// What the samples in each cell of the unit square have brought.
class Directions {
public:
    void add(int cell, float value, bool shiny) { cells_[cell] += Float4{1, value, value * value, float(shiny)}; }
    void fade(float share) {
        for (Float4& cell : cells_) cell *= share;
    }

    struct Fit {
        SquareWarp warp;
        float gain;  // by which it should divide the second moment
    };

    /// Empty if even sampling is about as good. `shiny_square` is as for `Experience`.
    std::optional<Fit> fit(float shiny_square) const;

private:
    using Tallies = std::array<Float4, SquareWarp::cell_count>;
    enum Tally { count, sum, squares, shiny_count };

    Tallies cells_{};
};

/// What has been learnt of one part of the scene.
///
/// A caustic is found too seldom for one region to learn it. So a bounce that meets a shiny surface is credited with
/// `shiny_square`, the mean square of all such bounces in the scene, whatever it found itself.
class Experience {
public:
    void add(const Observation& seen, float shiny_square);
    /// Lets what comes next count for more.
    void fade(float moments, float cells);

    double bounce_cost() const { return bounce.count > 0 ? std::max(cost_sum_ / bounce.count, 1.0) : 1; }

    Moments light, bounce;
    Moments unshadowed;  // its mean is that of having a shadow ray traced
    double starts = 0;   // paths whose first vertex was here

    Directions directions;

private:
    double cost_sum_ = 0;
};

}  // namespace kaustik::guiding
