#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "tools/cli/cluster/sample_ledger.h"

namespace kaustik::test {
namespace {

TEST_CASE("settled sums hold exactly the first passes, in whatever order shares come back") {
    constexpr uint32_t first = 5, goal = 120;
    // A film with one sum for each pass.
    const auto sums_of = [&](const Share& share) {
        std::vector<double> sums(goal);
        std::fill(sums.begin() + share.begin, sums.begin() + share.end, 1);
        return sums;
    };
    std::mt19937 random(1);
    for (size_t ranks = 1; ranks < 20; ++ranks) {
        SampleLedger ledger(first, goal);
        ledger.add_earlier(sums_of({0, first}));
        std::vector<Share> out;
        do {
            while (out.size() < ranks && ledger.remaining() > 0) out.push_back(ledger.hand_out(1 + random() % 4));
            std::swap(out[random() % out.size()], out.back());
            ledger.take_back(out.back(), sums_of(out.back()));
            out.pop_back();
            REQUIRE(std::ranges::equal(ledger.sums(), sums_of({0, ledger.passes()})));
            REQUIRE(ledger.all_back() == out.empty());
        } while (!out.empty() || ledger.remaining() > 0);
        CHECK(ledger.passes() == goal);
    }
}

TEST_CASE("ranks of unequal speed finish together, with few shares") {
    const std::vector<double> pass_seconds{0.01, 0.01, 0.02, 0.1};
    for (const double limit : {HUGE_VAL, 20.0}) {
        uint32_t remaining = 10'000;
        std::vector<double> free_at(pass_seconds.size());
        std::vector<Pace> paces(pass_seconds.size());
        int shares = 0;
        for (;; ++shares) {
            const size_t rank = std::min_element(free_at.begin(), free_at.end()) - free_at.begin();
            const uint32_t size =
                std::min(remaining, share_size(paces[rank], remaining, limit - free_at[rank], 4, 0.001));
            if (size == 0) break;
            remaining -= size;
            paces[rank] = {size, size * pass_seconds[rank]};
            free_at[rank] += paces[rank].seconds;
        }
        const double ideal = std::min(limit, 10'000 / (100.0 + 100 + 50 + 10));
        CHECK(*std::max_element(free_at.begin(), free_at.end()) == doctest::Approx(ideal).epsilon(0.04));
        CHECK(shares < 150);
    }
}

TEST_CASE("a slow network gets long shares, but none beyond a fair part of what is left") {
    const Pace pace{1000, 100};
    CHECK(share_size(pace, 1'000'000, HUGE_VAL, 50, 0.001) == 20);
    CHECK(share_size(pace, 1'000'000, HUGE_VAL, 50, 1) == 5000);
    CHECK(share_size(pace, 1000, HUGE_VAL, 50, 1) == 20);
}

}  // namespace
}  // namespace kaustik::test
