#include "integrators/path/guiding/region.h"

namespace kaustik::guiding {
namespace {

using Cells = SquareWarp::Cells;

/// One region sees too few caustics to judge them alone, so it leans this much on the whole scene's.
constexpr double scene_wide_share = 0.75;
/// A warp fitted to fewer bounces follows their noise.
constexpr float least_observations = 200;
/// Up to the square of this many observations, a cell counts its neighbours in full.
constexpr float pooling = 18;
/// Each cell starts with this much of an observation of the region's mean, so that an empty one is not black.
constexpr float prior_count = 0.1f;
/// Favours directions that meet shiny surfaces, since training underrates light that it seldom finds.
constexpr float shiny_boost = 2.5f;
/// The share of a warp that stays uniform. It bounds the weight of light that training has missed.
constexpr float uniform_share = 0.18f;
/// The best density follows the root mean square. Means are less noisy, and stand in for all but this share of it.
constexpr float share_of_squares = 0.2f;
/// Reading a warp costs time, so it must promise to divide the second moment by this much.
constexpr float least_gain = 1.1f;

/// Each cell gains `share` of its neighbours along each axis.
template <class Tallies>
Tallies blurred(const Tallies& cells, float share) {
    constexpr int side = SquareWarp::side;
    Tallies across, result;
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
    light.add(seen.light, double(seen.light) * seen.light * seen.shadow_chance);  // as if there were no roulette
    unshadowed.add(seen.shadow_chance, double(seen.unshadowed) * seen.unshadowed);
    if (seen.bounce < 0) return;
    const double own_square = double(seen.bounce) * seen.bounce;
    const double credited =
        seen.shiny ? (1 - scene_wide_share) * own_square + scene_wide_share * shiny_square : own_square;
    bounce.add(seen.bounce / seen.pdf, credited / square(seen.pdf));
    cost_sum_ += seen.bounce_cost;
    if (!seen.warpable) return;
    directions.add(seen.cell, seen.bounce, seen.shiny);
}

void Experience::fade(float moments, float cells) {
    light.fade(moments);
    unshadowed.fade(moments);
    bounce.fade(moments);
    cost_sum_ *= moments;
    starts *= moments;
    directions.fade(cells);
}

std::optional<Directions::Fit> Directions::fit(float shiny_square) const {
    const Float4 total = std::accumulate(cells_.begin(), cells_.end(), Float4{});
    if (total[count] < least_observations) return {};
    // The fewer the observations, the more of them are pooled.
    const Tallies pooled = blurred(cells_, std::min(pooling / std::sqrt(total[count]), 1.f));
    const Float4 prior = total * (prior_count / total[count]);
    Cells weights;
    for (int i = 0; i < SquareWarp::cell_count; ++i) {
        const Float4 mean = (pooled[i] + prior) / (pooled[i][count] + prior_count);
        weights[i] = std::sqrt((1 - share_of_squares) * square(mean[sum]) + share_of_squares * mean[squares] +
                               shiny_boost * shiny_square * mean[shiny_count]);
    }
    const float average = std::accumulate(weights.begin(), weights.end(), 0.f) / SquareWarp::cell_count;
    if (!(average > 1e-30f && average < 1e30f)) return {};

    float gain = 0;
    for (float& weight : weights) {
        gain += square(weight / average) / SquareWarp::cell_count;
        weight = uniform_share + (1 - uniform_share) * weight / average;
    }
    if (gain < least_gain) return {};
    return Fit{SquareWarp(weights), gain};
}

}  // namespace kaustik::guiding
