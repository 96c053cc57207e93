#pragma once

#include <ostream>
#include <string>

#include "renderer/render/loop/control.h"

namespace kaustik {

/// Shows how far a render is: as a bar that redraws itself on a terminal, and as a line now and then in a log.
class ProgressDisplay {
public:
    ProgressDisplay(std::ostream& out, bool terminal, Clock::time_point deadline)
        : out_(out), terminal_(terminal), deadline_(deadline) {}
    ~ProgressDisplay() { erase(); }

    void update(std::string_view stage, double share, Clock::time_point now = Clock::now());
    /// Clears the bar, before something else is printed.
    void erase();

private:
    std::ostream& out_;
    bool terminal_;
    Clock::time_point deadline_;
    std::string stage_;
    Clock::time_point stage_start_, last_shown_;
    double first_share_ = 0;  // not 0 when a checkpoint is resumed
    bool drawn_ = false;
};

/// "4.2 s", "3 min 05 s" or "2 h 10 min".
std::string format_duration(double seconds);

}  // namespace kaustik
