#include "integrators/shared/common.h"
#include "integrators/whitted/supersampling.h"

namespace kaustik {
namespace {

/// Recursive ray tracing (Whitted 1980): direct light, and a tree of mirror and refraction rays. Soft shadows and
/// blurred reflections come from taking several samples (Cook et al. 1984). `wide::TreeStep` is the algorithm.
class Whitted final : public Integrator {
public:
    Whitted(const Parameters& parameters, const IntegratorContext& context)
        : plan_(context, parameters.has("max_bounces") ? std::min(read_max_bounces(parameters), 1000u) : 32,
                wavefront::TreeSettings{int(parameters.integer("light_samples")), parameters.number("min_contribution"),
                                        parameters.flag("glass_shadows")}) {
        batch_size = std::max<size_t>(wavefront::best_batch_size / parameters.integer("light_samples"), batch_size);
        if (context.scene.features.scattering_media)
            warn(context, "whitted",
                 "media and subsurface materials only dim the light; what they scatter is left out");
        if (const float contrast = parameters.number("antialias_contrast"); contrast > 0)
            supersampler_.emplace(plan_, contrast, uint32_t(parameters.integer("antialias_rays")));
    }

    bool prepare(const Control& control) override { return !supersampler_ || supersampler_->trace_corners(control); }

    void take_samples(const SampleBatch& batch, std::span<SampleResult> results) const override {
        find_first_surfaces(batch, results);
        wavefront::fill_in(
            results, supersampler_ ? supersampler_->trace(batch.requests) : wavefront::trace(plan_, batch.requests));
    }

private:
    wavefront::Plan plan_;
    std::optional<Supersampler> supersampler_;
};

}  // namespace

IntegratorTable::Entry whitted_integrator() {
    return {
        {"whitted",
         "Direct light, with recursive reflection and refraction, to 32 bounces unless 'max_bounces' is set.",
         {optional("min_contribution", types::number(0, 1), 0.001,
                   "Rays that would add a smaller share are not traced."),
          optional("light_samples", types::integer(1, 4096), 1, "Shadow rays at each surface, for each sample."),
          optional("antialias_contrast", types::number(0, 10), 0,
                   "Above 0, a pixel whose corners differ by less than this share is their mean, and any other takes "
                   "more rays for each sample. 0.05 with one sample is a good start."),
          optional("antialias_rays", types::integer(1, 1024), 32, "The most that such a sample takes."),
          optional("glass_shadows", types::boolean(), true, "Lets shadow rays go straight through glass, dimmed.")}},
        construct<Whitted>};
}

}  // namespace kaustik
