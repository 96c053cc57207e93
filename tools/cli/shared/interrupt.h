#pragma once

#include <atomic>
#include <csignal>

namespace kaustik {

/// While it lives, the first SIGINT or SIGTERM sets a flag instead of ending the process. One that comes more than a
/// second later ends it at once, which is safe, since files are only ever replaced whole. Guards may nest.
class InterruptGuard {
public:
    InterruptGuard();
    ~InterruptGuard();
    InterruptGuard(const InterruptGuard&) = delete;
    InterruptGuard& operator=(const InterruptGuard&) = delete;

    static const std::atomic<bool>& flag();

private:
    struct sigaction previous_interrupt_ {
    }, previous_terminate_{};
};

}  // namespace kaustik
