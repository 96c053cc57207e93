#pragma once

#include "materials/base/image/display.h"
#include "tools/cli/regress/suite.h"

namespace kaustik {

struct CaseResult {
    enum class Outcome { identical, passed, updated, failed, error };

    /// What a report shows of a failure.
    struct Pictures {
        Image image, reference, map;
        std::string map_summary;
        DisplaySettings display;
    };

    std::string name;
    Outcome outcome = Outcome::error;
    int status = 0;  // what it means for the exit status
    std::string message;
    double seconds = 0, relmse = NAN, p_value = NAN;
    std::optional<Pictures> pictures;

    const char* outcome_name() const;
};

enum class Updating { no, whole_scenes, even_with_missing_files };

/// Renders a case, and tests it or stores its reference. Faults of the case become the outcome `error`.
/// Needs an InterruptGuard, and throws Interrupted.
CaseResult run_case(const RegressionCase& entry, std::optional<uint64_t> seed, Updating updating);

}  // namespace kaustik
