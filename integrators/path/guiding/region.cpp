#include "integrators/path/guiding/region.h"

namespace kaustik::guiding {
namespace {

using Cells = SquareWarp::Cells;

/// One region sees too few caustics to judge them alone, so it leans this much on the whole scene's.
constexpr double scene_wide_share = 0.75;
/// A warp fitted to fewer bounces follows their noise.
constexpr float least_observations = 200;
/// Up to the square of this many observations, a cell counts its neighbours in full.
constexpr float pooling = 12;
/// Each cell starts with this much of an observation of the region's mean, so that an empty one is not black.
constexpr float prior_count = 0.1f;
/// Favours directions that meet shiny surfaces, since training underrates light that it seldom finds.
constexpr float shiny_boost = 2.5f;
/// The share of a warp that stays uniform. It bounds the weight of light that training has missed.
constexpr float uniform_share = 0.3f;
/// Reading a warp costs time, so it must promise to divide the second moment by this much.
constexpr float least_gain = 1.5f;

/// Each cell gains `share` of its neighbours along each axis.
Cells blurred(const Cells& cells, float share) {
    constexpr int side = SquareWarp::side;
    Cells across, result;
    for (int i = 0; i < SquareWarp::cell_count; ++i)
        across[i] = cells[i] + share * (cells[i - (i % side > 0)] + cells[i + (i % side < side - 1)]);
    for (int i = 0; i < SquareWarp::cell_count; ++i)
        result[i] =
            across[i] + share * (across[i >= side ? i - side : i] + across[i < side * (side - 1) ? i + side : i]);
    return result;
}

}  // namespace

void Experience::add(const Observation& seen, float shiny_square) {
    starts += seen.first;
    if (seen.light >= 0) light.add(seen.light, double(seen.light) * seen.light);
    if (seen.bounce < 0) return;
    const double own_square = double(seen.bounce) * seen.bounce;
    const double credited =
        seen.shiny ? (1 - scene_wide_share) * own_square + scene_wide_share * shiny_square : own_square;
    bounce.add(seen.bounce / seen.pdf, credited / square(seen.pdf));
    cost_sum_ += seen.bounce_cost;
    if (!seen.warpable) return;
    ++counts_[seen.cell];
    shiny_counts_[seen.cell] += seen.shiny;
    sums_[seen.cell] += seen.bounce;
}

void Experience::fade(float moments, float directions) {
    light.fade(moments);
    bounce.fade(moments);
    cost_sum_ *= moments;
    starts *= moments;
    for (Cells* cells : {&counts_, &shiny_counts_, &sums_})
        for (float& cell : *cells) cell *= directions;
}

std::optional<SquareWarp> Experience::fit(float shiny_square) const {
    const float total = std::accumulate(counts_.begin(), counts_.end(), 0.f);
    if (total < least_observations) return {};
    // The fewer the observations, the more of them are pooled.
    const float share = std::min(pooling / std::sqrt(total), 1.f);
    const Cells counts = blurred(counts_, share), sums = blurred(sums_, share);
    const float prior = std::accumulate(sums_.begin(), sums_.end(), 0.f) / total;
    Cells weights;
    // The best density follows the root mean square. Means are less noisy, and stand in for it where nothing is shiny.
    const Cells shiny_counts = blurred(shiny_counts_, share / 2);
    for (int i = 0; i < SquareWarp::cell_count; ++i) {
        const float share_of_one = 1 / (counts[i] + prior_count), mean = (sums[i] + prior_count * prior) * share_of_one;
        weights[i] = std::sqrt(square(mean) + shiny_boost * shiny_square * shiny_counts[i] * share_of_one);
    }
    const float average = std::accumulate(weights.begin(), weights.end(), 0.f) / SquareWarp::cell_count;
    if (!(average > 1e-30f && average < 1e30f)) return {};

    float gain = 0;
    for (float& weight : weights) {
        gain += square(weight / average) / SquareWarp::cell_count;
        weight = uniform_share + (1 - uniform_share) * weight / average;
    }
    if (gain < least_gain) return {};
    return SquareWarp(weights);
}

}  // namespace kaustik::guiding
