// Builds and renders a photon map, and prints what it took.
// Usage: bench_photon_memory SCENE [PHOTONS]

#include <fmt/format.h>

#include "integrators/integrators.h"
#include "integrators/photons/photon.h"
#include "renderer/load/job.h"
#include "renderer/render/loop/render.h"
#include "tools/cli/shared/command.h"
#include "tools/cli/shared/peak_memory.h"

namespace kaustik {
namespace {

int measure_photon_memory(const std::vector<std::string>& arguments) {
    if (arguments.empty() || arguments.size() > 2) throw InputError("usage: bench_photon_memory SCENE [PHOTONS]");
    const std::string photons = arguments.size() > 1 ? arguments[1] : "10000000";
    add_builtin_integrators();
    LoadContext context;
    const Job job(
        arguments[0],
        {"integrator.type=photon", "integrator.photons=" + photons, "integrator.caustic_photons=1000", "sampler.spp=1"},
        context);
    Render render(*job.scene, *job.integrator, job.settings);
    const double before = peak_memory_bytes() / 1e6;
    const Clock::time_point start = Clock::now();
    render.run();
    fmt::print("{} photons of {} bytes: built and rendered in {:.1f} s; the process grew from {:.0f} MB to {:.0f} MB\n",
               photons, sizeof(Photon), seconds_since(start), before, peak_memory_bytes() / 1e6);
    return exit_status::done;
}

}  // namespace
}  // namespace kaustik

int main(int argc, char** argv) {
    return kaustik::report_failures([&] { return kaustik::measure_photon_memory({argv + 1, argv + argc}); });
}
