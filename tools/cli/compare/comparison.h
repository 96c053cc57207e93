#pragma once

#include "materials/base/image/display.h"
#include "tools/cli/compare/variant.h"
#include "tools/metrics/bias.h"
#include "tools/metrics/errors.h"

namespace kaustik {

class Job;

struct ComparisonReference {
    Estimate estimate;  // without variances if its noise is not known
    std::string file;
    std::string origin;  // in words

    double relmse() const { return estimate.variances.empty() ? NAN : expected_relmse(estimate); }
};

struct ErrorAtTime {
    double seconds = 0, spp = 0;
    PixelErrors errors;
};

/// How one variant did.
struct Measurement {
    Variant variant;
    std::string file;
    Image image;
    std::vector<ErrorAtTime> curve;  // its last point is `image`
    bool prepared = true;            // false if the time ran out first
    DisplayErrors shown{};
    Plane flip;
    Image mean_of_runs;
    ErrorSplit split;
};

struct Comparison {
    std::string scene;
    std::optional<double> seconds;
    std::optional<uint32_t> spp;
    int runs = 0;
    DisplaySettings display;
    ComparisonReference reference;
    std::vector<Measurement> measurements;
    std::vector<std::string> notes;  // warnings and failures
};

ComparisonReference read_reference(const std::string& path);

/// Renders for the job's time or samples.
ComparisonReference render_reference(const Job& job);

/// Gives the job another seed. A render that shared its noise with the reference would seem better than it is.
void avoid_seed_of(const ComparisonReference& reference, Job& job);

/// Times one render of the job, and then repeats it with other seeds, `runs` in all, to tell bias from noise.
Measurement measure(Job& job, const Estimate& reference, int runs);

/// Writes the page, results.json and results.csv.
void write_comparison(const Comparison& comparison, const std::string& folder);

std::string comparison_table(const Comparison& comparison);

}  // namespace kaustik
