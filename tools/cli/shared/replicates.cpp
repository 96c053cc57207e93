#include "tools/cli/shared/replicates.h"

#include "renderer/render/loop/render.h"
#include "tools/cli/shared/interrupt.h"

namespace kaustik {

uint64_t replicate_seed(uint64_t seed, SeedUse use, int index) {
    return hash_combine(hash_combine(mix_bits(seed), uint64_t(use)), index);
}

Replicate render_replicate(const Job& job, uint64_t seed, uint32_t spp, std::optional<double> seconds) {
    Control control{&InterruptGuard::flag()};
    if (seconds) control.deadline = seconds_after(Clock::now(), *seconds);
    RenderSettings settings = job.settings;
    settings.sampler.seed = seed;
    settings.spp = spp;
    const std::unique_ptr<Integrator> integrator = job.make_integrator(settings);
    Render render(*job.scene, *integrator, settings);
    render.run(control);
    if (control.interrupted()) throw Interrupted();
    return {render.film().image({}), render.passes()};
}

Estimate render_estimate(const Job& job, uint64_t seed, int replicates) {
    const uint32_t spp = (job.settings.spp + replicates - 1) / replicates;
    EstimateBuilder builder;
    for (int index = 0; index < replicates; ++index)
        builder.add(render_replicate(job, replicate_seed(seed, SeedUse::regression, index), spp).image);
    return builder.finish();
}

}  // namespace kaustik
