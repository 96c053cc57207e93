// Measures how often the statistical test of `kaustik regress` is wrong, on a real scene.
//
//     bench_false_alarms SCENE SEEDS [KEY=VALUE...] [--faults KEY=VALUE...]
//
// Renders the scene once for each seed, with the overrides, and tests every pair of renders against each other.
// Then it counts how often a brighter image fails, and the scene with each fault.

#include <fmt/format.h>

#include "integrators/integrators.h"
#include "tools/cli/shared/command.h"
#include "tools/cli/shared/replicates.h"
#include "tools/metrics/significance.h"

namespace kaustik {
namespace {

constexpr int replicates = 16;
constexpr double usual_rate = 0.001;

void print_false_alarms(const std::vector<Estimate>& renders) {
    std::vector<double> p_values;
    for (size_t i = 0; i < renders.size(); ++i)
        for (size_t j = i + 1; j < renders.size(); ++j)
            p_values.push_back(test_difference(renders[j], renders[i], usual_rate).p_value);
    const auto against_first = p_values.begin() + ptrdiff_t(renders.size() - 1);
    for (const double rate : {usual_rate, 0.01, 0.1}) {
        const auto fails = [=](double p) { return p < rate; };
        const auto alarms = std::count_if(p_values.begin(), p_values.end(), fails);
        fmt::print("stated rate {:<5}: {} of {} seeds fail against the first; {} of {} pairs fail ({:.5f})\n", rate,
                   std::count_if(p_values.begin(), against_first, fails), renders.size() - 1, alarms, p_values.size(),
                   double(alarms) / double(p_values.size()));
    }
}

void print_detections(const std::vector<Estimate>& renders, size_t trials, const std::string& fault,
                      const std::function<Estimate(size_t trial)>& faulty_render) {
    int found = 0;
    for (size_t i = 0; i < trials; ++i) found += test_difference(faulty_render(i), renders[i], usual_rate).differs;
    fmt::print("{}: found in {} of {}\n", fault, found, trials);
}

int measure_false_alarms(const std::vector<std::string>& arguments) {
    const long seeds = arguments.size() < 2 ? 0 : std::strtol(arguments[1].c_str(), nullptr, 10);
    if (seeds < 1) throw InputError("usage: bench_false_alarms SCENE SEEDS [KEY=VALUE...] [--faults KEY=VALUE...]");
    const auto faults = std::find(arguments.begin() + 2, arguments.end(), "--faults");
    const std::vector<std::string> overrides(arguments.begin() + 2, faults);
    add_builtin_integrators();
    LoadContext context;
    const Job job(arguments[0], overrides, context);
    std::vector<Estimate> renders;
    for (long seed = 0; seed <= seeds; ++seed) renders.push_back(render_estimate(job, seed, replicates));
    print_false_alarms(renders);

    // The second is what `regress --update` says that it can find.
    for (const double change : {0.02, detectable_change(renders[0], usual_rate)})
        print_detections(renders, seeds, fmt::format("{:.1f}% brighter", 100 * change), [&](size_t trial) {
            Estimate brighter = renders[trial + 1];
            for (float& value : brighter.mean.values) value *= float(1 + change);
            return brighter;
        });
    for (auto fault = faults + (faults != arguments.end()); fault != arguments.end(); ++fault) {
        std::vector<std::string> changed = overrides;
        changed.push_back(*fault);
        const Job faulty(arguments[0], changed, context);
        print_detections(renders, std::min(seeds, 20L), *fault,
                         [&](size_t trial) { return render_estimate(faulty, seeds + 1 + trial, replicates); });
    }
    return exit_status::done;
}

}  // namespace
}  // namespace kaustik

int main(int argc, char** argv) {
    return kaustik::report_failures([&] { return kaustik::measure_false_alarms({argv + 1, argv + argc}); });
}
