#pragma once

#include <array>
#include <atomic>
#include <csignal>

namespace kaustik {

/// While it lives, the first SIGINT or SIGTERM sets a flag instead of ending the process. One that comes more than a
/// second later ends it at once, which is safe, since files are only ever replaced whole. SIGHUP, from a terminal that
/// is closed, and SIGXCPU set the flag too, unless they were ignored, as under nohup. Guards may nest.
class InterruptGuard {
public:
    InterruptGuard();
    ~InterruptGuard();
    InterruptGuard(const InterruptGuard&) = delete;
    InterruptGuard& operator=(const InterruptGuard&) = delete;

    static const std::atomic<bool>& flag();

private:
    static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGPIPE};
    std::array<struct sigaction, signals.size()> previous_{};
};

}  // namespace kaustik
