#include "integrators/guiding/region.h"

namespace kaustik::guiding {
namespace {

using Cells = SquareWarp::Cells;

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
    const double credited = seen.shiny ? 0.25 * own_square + 0.75 * shiny_square : own_square;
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

bool Experience::fit(SquareWarp& warp, float shiny_square) const {
    const float total = std::accumulate(counts_.begin(), counts_.end(), 0.f);
    if (total < 200) return false;
    // The fewer the observations, the more of them are pooled.
    const float share = std::min(12 / std::sqrt(total), 1.f);
    const Cells counts = blurred(counts_, share), sums = blurred(sums_, share);
    const float prior = std::accumulate(sums_.begin(), sums_.end(), 0.f) / total;
    Cells weights;
    // The best density follows the root mean square. Means are less noisy, and stand in for it where nothing is shiny.
    const Cells shiny_counts = blurred(shiny_counts_, share / 2);
    for (int i = 0; i < SquareWarp::cell_count; ++i) {
        const float share_of_one = 1 / (counts[i] + 0.1f), mean = (sums[i] + 0.1f * prior) * share_of_one;
        weights[i] = std::sqrt(square(mean) + 2.5f * shiny_square * shiny_counts[i] * share_of_one);
    }
    const float average = std::accumulate(weights.begin(), weights.end(), 0.f) / SquareWarp::cell_count;
    if (!(average > 1e-30f && average < 1e30f)) return false;

    // The uniform part bounds the weight of light that training has missed.
    const float uniform = 0.3f;
    float gain = 0;
    for (float& weight : weights) {
        gain += square(weight / average) / SquareWarp::cell_count;
        weight = uniform + (1 - uniform) * weight / average;
    }
    // Reading a warp costs time.
    if (gain < 1.5f) return false;
    warp = SquareWarp(weights);
    return true;
}

}  // namespace kaustik::guiding
