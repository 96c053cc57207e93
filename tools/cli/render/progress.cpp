#include "tools/cli/render/progress.h"

#include <fmt/format.h>

#include <algorithm>

namespace kaustik {

std::string format_duration(double seconds) {
    if (seconds < 60) return fmt::format("{:.1f} s", seconds);
    const auto whole = static_cast<int64_t>(std::min(seconds, 1e12));
    if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
    return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

void ProgressDisplay::update(std::string_view stage, double share, Clock::time_point now) {
    const auto seconds = [](Clock::duration span) { return std::chrono::duration<double>(span).count(); };
    if (stage != stage_) {
        stage_ = stage;
        stage_start_ = last_shown_ = now;
        first_share_ = share;
    }
    const double elapsed = seconds(now - stage_start_);
    const double interval = terminal_ ? 0.1 : std::clamp(elapsed / 4, 2.0, 300.0);
    if (seconds(now - last_shown_) < interval || share <= first_share_) return;
    last_shown_ = now;

    double left = elapsed * (1 - share) / (share - first_share_);
    if (deadline_ != Clock::time_point::max() && seconds(deadline_ - now) < left) {
        left = std::max(seconds(deadline_ - now), 0.0);
        share = std::max(share, elapsed / (elapsed + left));
    }
    const std::string figures = fmt::format("{:3.0f}%, {} left", 100 * share, format_duration(left));
    if (terminal_) {
        constexpr size_t width = 30;
        const std::string bar(size_t(std::clamp(share, 0.0, 1.0) * width), '#');
        out_ << fmt::format("\r{} [{:-<{}}] {}\x1b[K", stage, bar, width, figures) << std::flush;
        drawn_ = true;
    } else {
        out_ << stage << ": " << figures << std::endl;
    }
}

void ProgressDisplay::erase() {
    if (drawn_) out_ << "\r\x1b[K" << std::flush;
    drawn_ = false;
}

}  // namespace kaustik
