#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace kaustik {

/// The passes from `begin` up to `end`: so many consecutive samples of every pixel.
struct Share {
    uint32_t begin = 0, end = 0;

    uint32_t size() const { return end - begin; }
};

/// Hands out passes in order, and adds up their sums as they come back in any order. A checkpoint can hold only passes
/// with no gap between them, so shares are kept in two rounds: a closed one that waits for its last shares, and an open
/// one for those handed out since. Memory is then that of three films, however many ranks there are.
class SampleLedger {
public:
    SampleLedger(uint32_t first, uint32_t goal) : goal_(goal), next_(first), settled_{first}, closed_{first} {}

    uint32_t remaining() const { return goal_ > next_ ? goal_ - next_ : 0; }
    /// At most `count` passes; none once all are out.
    Share hand_out(uint32_t count);
    void take_back(const Share& share, std::vector<double> sums);
    /// The sums of the passes before the first.
    void add_earlier(std::span<const double> sums);

    bool all_back() const { return passes() == next_; }
    /// `sums` holds exactly this many passes.
    uint32_t passes() const { return settled_.end; }
    std::span<const double> sums() const { return settled_.sums; }

private:
    struct Round {
        uint32_t end = 0;
        int shares_out = 0;
        std::vector<double> sums;  // empty stands for zeros

        void add(std::vector<double> more);
    };

    uint32_t goal_, next_;
    Round settled_, closed_, open_;
};

/// How a rank did on its last share; all zero before its first.
struct Pace {
    uint32_t passes = 0;
    double seconds = 0;
};

/// How many passes a free rank should get. Rank 0 needs `film_seconds` to take in each share, so shares are long; they
/// shrink toward the last pass or the time limit, so that ranks finish together (guided self-scheduling).
uint32_t share_size(const Pace& pace, uint32_t remaining, double seconds_left, int ranks, double film_seconds);

}  // namespace kaustik
