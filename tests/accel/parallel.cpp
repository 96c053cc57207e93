#include "accel/machine/parallel.h"

#include <doctest/doctest.h>

#include <atomic>
#include <stdexcept>
#include <thread>

namespace kaustik::test {
namespace {

TEST_CASE("inner parallel work is done whole, though a neighbour of its caller has thrown") {
    std::atomic<bool> started = false, thrown = false;
    std::atomic<int> calls = 0;
    const auto throw_or_work = [&](size_t index) {
        if (index == 1) {
            while (!started) std::this_thread::yield();
            thrown = true;
            throw std::runtime_error("neighbour");
        }
        started = true;
        while (!thrown) std::this_thread::yield();
        // Often enough that some rounds come after the exception has reached the scheduler.
        for (int round = 0; round < 1000; ++round) {
            std::this_thread::yield();
            parallel_for(3, [&](size_t) { ++calls; });
            parallel_invoke([&] { ++calls; }, [&] { ++calls; });
        }
    };
    CHECK_THROWS_WITH(with_threads(4, [&] { parallel_for(2, throw_or_work); }), "neighbour");
    CHECK(calls == 5000);
}

TEST_CASE("when both halves of parallel_invoke throw, the caller gets the first one's exception") {
    for (int round = 0; round < 100; ++round)
        CHECK_THROWS_WITH(
            parallel_invoke([] { throw std::runtime_error("first"); }, [] { throw std::runtime_error("second"); }),
            "first");
}

}  // namespace
}  // namespace kaustik::test
