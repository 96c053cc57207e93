#include "tools/cli/cluster/sample_ledger.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace kaustik {

void SampleLedger::Round::add(std::vector<double> more) {
    if (sums.empty()) std::swap(sums, more);
    for (size_t i = 0; i < more.size(); ++i) sums[i] += more[i];
}

Share SampleLedger::hand_out(uint32_t count) {
    const Share share{next_, next_ + std::min(count, remaining())};
    next_ = share.end;
    open_.shares_out += share.size() > 0;
    return share;
}

void SampleLedger::take_back(const Share& share, std::vector<double> sums) {
    Round& round = share.begin < closed_.end ? closed_ : open_;
    round.add(std::move(sums));
    --round.shares_out;
    while (closed_.shares_out == 0 && !all_back()) {
        settled_.add(std::move(closed_.sums));
        settled_.end = closed_.end;
        closed_ = std::exchange(open_, {});
        closed_.end = next_;
    }
}

void SampleLedger::add_earlier(std::span<const double> sums) {
    settled_.add({sums.begin(), sums.end()});
}

uint32_t share_size(const Pace& pace, uint32_t remaining, double seconds_left, int ranks, double film_seconds) {
    if (pace.passes == 0) return 1;
    if (seconds_left <= 0) return 0;
    const double intake_seconds = ranks * film_seconds;  // for a film from every rank
    const double pass_seconds = std::max(pace.seconds / pace.passes, 1e-9);
    const double fair_seconds = std::min(std::ceil(double(remaining) / ranks) * pass_seconds, seconds_left);
    const double seconds =
        std::min({std::max(fair_seconds / 2, intake_seconds), fair_seconds, std::max(2.0, 10 * intake_seconds)});
    // A few passes are a poor measure of many.
    const double trusted = std::max(8.0 * pace.passes, intake_seconds / pass_seconds);
    return uint32_t(std::clamp(std::round(seconds / pass_seconds), 1.0, trusted));
}

}  // namespace kaustik
