#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <string_view>

namespace kaustik {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

inline Clock::time_point seconds_after(Clock::time_point start, double seconds) {
    return start + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

/// Tells long work when to stop, and hears how far it is.
struct Control {
    const std::atomic<bool>* interrupt = nullptr;
    Clock::time_point deadline = Clock::time_point::max();
    /// Called about once a second or more often, while nothing else runs, so it may save a checkpoint. `share` is from
    /// 0 to 1.
    std::function<void(std::string_view stage, double share)> on_progress;

    bool interrupted() const { return interrupt && interrupt->load(std::memory_order_relaxed); }
    bool has_deadline() const { return deadline != Clock::time_point::max(); }
    /// Thread-safe.
    bool should_stop() const { return interrupted() || (has_deadline() && Clock::now() >= deadline); }

    /// For a step that should leave the rest of the time to others.
    Control for_share_of_time(double share) const {
        Control part = *this;
        if (has_deadline()) part.deadline = seconds_after(Clock::now(), -seconds_since(deadline) * share);
        return part;
    }

    void report(std::string_view stage, double share) const {
        if (on_progress) on_progress(stage, share);
    }
};

}  // namespace kaustik
