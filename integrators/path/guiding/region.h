#pragma once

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
struct Worth {
    float size = 0;    // √(second moment / cost)
    float spread = 0;  // √(variance / cost)

    /// Bounds the weight of a path that the guide wrongly took for worthless.
    static constexpr float least_chance = 0.1f;
    static constexpr float most_splits = 8;
    /// Splitting is held back, since evenly spread samples already remove part of the variance that was measured.
    static constexpr float splitting_restraint = 0.7f;

    /// Below 1, it is the chance of taking one.
    float count(float importance) const {
        const float chance = importance * size;
        if (!(chance >= 1)) return chance > least_chance ? chance : least_chance;
        return float(int(std::min(most_splits, std::max(1.f, importance * spread * splitting_restraint + 0.5f))));
    }
};

/// What paths are told in one part of the scene.
struct Advice {
    Worth light, bounce;
    float unit = 0;  // for a path that starts here, the `Worth` of one sample; 0 if too little is known
    bool warps = false;
};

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

    /// Returns false, and leaves `warp` alone, if sampling the BSDF is about as good.
    bool fit(SquareWarp& warp, float shiny_square) const;

    Moments light, bounce;
    double starts = 0;  // paths whose first vertex was here

private:
    double cost_sum_ = 0;
    SquareWarp::Cells counts_{}, shiny_counts_{}, sums_{};
};

}  // namespace kaustik::guiding
