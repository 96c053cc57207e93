#pragma once

#include <deque>
#include <span>
#include <vector>

#include "accel/math/float4.h"
#include "integrators/path/guiding/chart.h"

namespace kaustik::guiding {

/// Learns a chart from observations. Its regions are smallest where most paths go.
class Guide {
public:
    /// `light_cost` is that of a light sample, where a ray and its vertex cost 1.
    explicit Guide(float light_cost);

    const Chart& chart() const { return chart_; }

    /// Refines the trees and renews all advice. The result depends on the order of the observations, but not on
    /// threads.
    void learn(std::span<const std::vector<Observation>> batches);

    /// By how much the warps should divide the noise of a bounce, as a geometric mean over recent observations.
    float promise() const { return promise_; }

private:
    struct Region {
        Experience experience;
        double load = 0;  // the observations that it has had
        size_t link;      // the one that leads to it
        std::span<const Observation*> fresh;
    };

    void deal_out(std::span<const std::vector<Observation>> batches);
    void refine();
    void advise();

    float light_cost_;
    Chart chart_;
    std::deque<Region> regions_;
    std::vector<const Observation*> by_region_;
    Moments off_shiny_;  // of all bounces that met a shiny surface
    double observed_ = 0;
    float promise_ = 1;
};

}  // namespace kaustik::guiding
