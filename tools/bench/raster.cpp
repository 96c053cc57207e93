// Times one sample of each pixel by `raster` and by `whitted`, in turns, and counts the pixels in which they see the
// same object. The time is that of the render phase: raster's tessellation, sky maps and shadow maps count, and the
// building of whitted's accelerator does not. Usage: bench_raster SCENE [KEY=VALUE]...

#include <fmt/format.h>

#include <ctime>

#include "integrators/integrators.h"
#include "renderer/load/job.h"
#include "renderer/render/loop/render.h"
#include "tools/cli/shared/command.h"

namespace kaustik {
namespace {

struct Contender {
    Contender(const std::string& name, const std::vector<std::string>& arguments)
        : job(arguments[0], overrides(name, arguments), context) {}

    static std::vector<std::string> overrides(const std::string& name, const std::vector<std::string>& arguments) {
        std::vector<std::string> all{"film.width=1920", "film.height=1080", "sampler.spp=1", "integrator.type=" + name};
        for (size_t i = 1; i < arguments.size(); ++i)
            if (name == "raster" || !arguments[i].starts_with("integrator.")) all.push_back(arguments[i]);
        return all;
    }

    /// Keeps the best times so far.
    void time_once() {
        const std::unique_ptr<Integrator> integrator = job.make_integrator(job.settings);
        Render render(*job.scene, *integrator, job.settings);
        const Clock::time_point start = Clock::now();
        const std::clock_t cpu_start = std::clock();
        render.run();
        seconds = std::min(seconds, seconds_since(start));
        cpu_seconds = std::min(cpu_seconds, double(std::clock() - cpu_start) / CLOCKS_PER_SEC);
    }

    std::vector<float> objects() const {
        RenderSettings settings = job.settings;
        settings.film.layers = {Layer::object_id};
        const std::unique_ptr<Integrator> integrator = job.make_integrator(settings);
        Render render(*job.scene, *integrator, settings);
        render.run();
        const Image image = render.film().image();
        std::vector<float> ids(image.pixel_count());
        for (size_t i = 0; i < ids.size(); ++i) ids[i] = image.pixel(i)[3];
        return ids;
    }

    LoadContext context;
    Job job;
    double seconds = infinity, cpu_seconds = infinity;
};

int compare_with_whitted(const std::vector<std::string>& arguments) {
    if (arguments.empty()) throw InputError("usage: bench_raster SCENE [KEY=VALUE]...");
    add_builtin_integrators();
    Contender raster("raster", arguments), whitted("whitted", arguments);
    for (int round = 0; round < 3; ++round)
        for (Contender* contender : {&raster, &whitted}) contender->time_once();
    for (const Contender* contender : {&raster, &whitted})
        fmt::print("{:8} {:.3f} s, {:.3f} s of CPU\n", contender->job.integrator_name(), contender->seconds,
                   contender->cpu_seconds);
    fmt::print("raster is {:.2f} times as fast, and {:.2f} times by CPU\n", whitted.seconds / raster.seconds,
               whitted.cpu_seconds / raster.cpu_seconds);

    const std::vector<float> drawn = raster.objects(), traced = whitted.objects();
    size_t same = 0;
    for (size_t i = 0; i < drawn.size(); ++i) same += drawn[i] == traced[i];
    fmt::print("the same object in {:.4f}% of {} pixels\n", 100 * double(same) / double(drawn.size()), drawn.size());
    return exit_status::done;
}

}  // namespace
}  // namespace kaustik

int main(int argc, char** argv) {
    return kaustik::report_failures([&] { return kaustik::compare_with_whitted({argv + 1, argv + argc}); });
}
