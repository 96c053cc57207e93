#include <fmt/format.h>

#include "materials/base/files/load_context.h"
#include "renderer/render/loop/render.h"
#include "tools/cli/compare/comparison.h"
#include "tools/cli/shared/interrupt.h"
#include "tools/cli/shared/pictures.h"
#include "tools/cli/shared/replicates.h"
#include "tools/metrics/flip.h"

namespace kaustik {
namespace {

/// The clock starts with the job's build time on it, and stands still while errors are measured.
Measurement timed_render(Job& job, const Image& reference) {
    Measurement result;
    Clock::time_point start = seconds_after(Clock::now(), -job.build_seconds);
    Render render(*job.scene, *job.integrator, job.settings);
    Control control{&InterruptGuard::flag()};
    const auto set_clock = [&](double seconds) {
        start = seconds_after(Clock::now(), -seconds);
        if (job.settings.seconds) control.deadline = seconds_after(start, *job.settings.seconds);
    };
    const auto add_point = [&] {
        const double seconds = seconds_since(start), spp = render.film().mean_count();
        if (result.curve.empty() || spp > result.curve.back().spp) {
            result.image = render.film().image();
            result.curve.push_back({seconds, spp, pixel_errors(result.image, reference)});
        }
        set_clock(seconds);
    };
    uint32_t next_point = 1;
    control.on_progress = [&](std::string_view, double) {
        if (render.passes() < next_point) return;
        add_point();
        next_point = 2 * render.passes();
    };
    set_clock(job.build_seconds);
    render.run(control);
    if (control.interrupted()) throw Interrupted();
    add_point();
    result.prepared = !render.provisional();
    return result;
}

}  // namespace

ComparisonReference read_reference(const std::string& path) {
    Image image = read_picture(path);
    if (const std::string fault = locate_non_finite(image); !fault.empty()) throw InputError(path + ": " + fault);
    std::optional<Estimate> estimate = unpack_estimate(image, path);
    return {estimate ? std::move(*estimate) : Estimate{std::move(image)}, path, path};
}

ComparisonReference render_reference(const Job& job) {
    // Few, since stratified samples do best in long runs, and the noise is only needed as a mean over all pixels.
    constexpr int replicates = 4;
    const Clock::time_point start = Clock::now();
    uint32_t spp = (job.settings.spp + replicates - 1) / replicates;
    EstimateBuilder builder;
    for (int index = 0; index < replicates; ++index) {
        // The first finds how many samples fit the time, and the others match it.
        const auto seconds =
            job.settings.seconds && index == 0 ? std::optional(*job.settings.seconds / replicates) : std::nullopt;
        const Replicate part =
            render_replicate(job, replicate_seed(job.settings.sampler.seed, SeedUse::reference, index), spp, seconds);
        builder.add(part.image);
        spp = part.spp;
    }
    return {builder.finish(), "reference.exr",
            fmt::format("{} at {} spp, in {:.1f} s", job.integrator_name(), spp * replicates, seconds_since(start))};
}

void avoid_seed_of(const ComparisonReference& reference, Job& job) {
    // No image can have been made with a seed that depends on its own pixels.
    const std::vector<float>& values = reference.estimate.mean.values;
    const uint64_t hash = hash_bytes({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(float)});
    job.settings.sampler.seed = hash_combine(job.settings.sampler.seed, hash);
    job.integrator = job.make_integrator(job.settings);
}

Measurement measure(Job& job, const Estimate& reference, int runs) {
    Measurement result = timed_render(job, reference.mean);
    result.shown = display_errors(result.image, reference.mean);
    result.flip = flip_hdr(result.image, reference.mean);
    result.mean_of_runs = result.image;
    if (runs < 2) return result;

    job.integrator.reset();  // photon maps are large
    // With a noise target, the mean count is not the limit that led to it.
    const bool adaptive = job.settings.noise_target > 0;
    const uint32_t spp = adaptive ? job.settings.spp : uint32_t(std::lround(result.curve.back().spp));
    const std::optional<double> seconds = adaptive || !result.prepared ? job.settings.seconds : std::nullopt;
    EstimateBuilder builder;
    builder.add(result.image);
    for (int run = 1; run < runs; ++run)
        builder.add(
            render_replicate(job, replicate_seed(job.settings.sampler.seed, SeedUse::repeat, run), spp, seconds).image);
    Estimate estimate = builder.finish();
    result.split = split_error(estimate, reference);
    result.mean_of_runs = std::move(estimate.mean);
    return result;
}

}  // namespace kaustik
