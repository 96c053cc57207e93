#include "tools/cli/shared/interrupt.h"

#include <unistd.h>

#include <ctime>

#include "tools/cli/shared/command.h"

namespace kaustik {
namespace {

int living_guards = 0;
std::atomic<bool> interrupt_flag;
std::atomic<int64_t> first_signal_milliseconds;

void on_stop_signal(int /*signal*/) {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    const int64_t milliseconds = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
    // `timeout` and job schedulers send the same signal twice in a row, which is not impatience.
    int64_t first = 0;
    if (!first_signal_milliseconds.compare_exchange_strong(first, milliseconds) && milliseconds - first > 1000)
        _exit(exit_status::interrupted);
    interrupt_flag = true;
}

/// Nobody is there to be impatient, however often it comes.
void on_last_call(int /*signal*/) {
    interrupt_flag = true;
}

}  // namespace

InterruptGuard::InterruptGuard() {
    if (living_guards++ == 0) {
        interrupt_flag = false;
        first_signal_milliseconds = 0;
    }
    for (size_t i = 0; i < signals.size(); ++i) {
        sigaction(signals[i], nullptr, &previous_[i]);
        struct sigaction action {};
        action.sa_flags = SA_RESTART;
        // A closed terminal also ends the program that the progress is piped to.
        if (signals[i] == SIGINT || signals[i] == SIGTERM)
            action.sa_handler = on_stop_signal;
        else
            action.sa_handler = signals[i] == SIGPIPE || previous_[i].sa_handler == SIG_IGN ? SIG_IGN : on_last_call;
        sigaction(signals[i], &action, nullptr);
    }
}

InterruptGuard::~InterruptGuard() {
    --living_guards;
    for (size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &previous_[i], nullptr);
}

const std::atomic<bool>& InterruptGuard::flag() {
    return interrupt_flag;
}

}  // namespace kaustik
