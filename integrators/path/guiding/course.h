#pragma once

#include <string>

#include "integrators/path/guiding/chart.h"

namespace kaustik::guiding {

/// The charts of one training, in order. With them, any sample can be traced as it was while the guide learnt.
struct Course {
    struct Stage {
        uint64_t first_run;  // of the samples that it is for; it lasts until the next stage
        Chart chart;
    };

    std::vector<Stage> stages;
    uint64_t lighting_hash = 0;

    /// The run must not lie before the first stage.
    size_t stage_of(uint64_t run) const;
};

/// From the stage `first` on. The last stage must be the one that training ended with.
std::string encode(const Course& course, size_t first = 0);
/// Throws InputError unless every chart is safe to follow.
Course decode_course(std::string_view bytes);

}  // namespace kaustik::guiding
