// Measures how often the statistical test of `kaustik regress` is wrong, on a real scene.
//
//     bench_false_alarms SCENE SEEDS [KEY=VALUE...]
//
// Renders the scene once for each seed, with the overrides, and tests every pair of renders against each other.

#include <fmt/core.h>

#include "integrators/integrators.h"
#include "renderer/metrics/significance.h"
#include "tools/cli/command.h"
#include "tools/cli/replicates.h"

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

/// `change` turns a render into one of a faulty renderer.
void print_detections(const std::vector<Estimate>& renders, const char* fault,
                      const std::function<void(Image&)>& change) {
    int found = 0;
    for (size_t i = 1; i < renders.size(); ++i) {
        Estimate faulty = renders[i];
        change(faulty.mean);
        found += test_difference(faulty, renders[i - 1], usual_rate).differs;
    }
    fmt::print("{}: found in {} of {}\n", fault, found, renders.size() - 1);
}

int measure_false_alarms(const std::vector<std::string>& arguments) {
    const long seeds = arguments.size() < 2 ? 0 : std::strtol(arguments[1].c_str(), nullptr, 10);
    if (seeds < 1) throw InputError("usage: bench_false_alarms SCENE SEEDS [KEY=VALUE...]");
    add_builtin_integrators();
    LoadContext context;
    const Job job(arguments[0], {arguments.begin() + 2, arguments.end()}, context);
    std::vector<Estimate> renders;
    for (long seed = 0; seed <= seeds; ++seed) renders.push_back(render_estimate(job, seed, replicates));

    print_false_alarms(renders);
    fmt::print("--update would promise to find {:.2g}%\n", 100 * detectable_change(renders[0], usual_rate));
    print_detections(renders, "2% brighter", [](Image& image) {
        for (float& value : image.values) value *= 1.02f;
    });
    print_detections(renders, "3x3 pixels at half brightness", [](Image& image) {
        for (int y = image.height / 3; y < std::min(image.height / 3 + 3, image.height); ++y)
            for (int x = image.width / 2; x < std::min(image.width / 2 + 3, image.width); ++x)
                image.set_rgb(size_t(y) * image.width + x, image.rgb(x, y) / 2);
    });
    return exit_status::done;
}

}  // namespace
}  // namespace kaustik

int main(int argc, char** argv) {
    return kaustik::report_failures([&] { return kaustik::measure_false_alarms({argv + 1, argv + argc}); });
}
