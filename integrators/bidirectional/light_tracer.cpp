#include "integrators/bidirectional/light_pass.h"
#include "integrators/photons/progressive.h"
#include "integrators/shared/common.h"
#include "renderer/render/transport/direct_light.h"

namespace kaustik {
namespace {

/// Paths from the lights, with every vertex connected to the camera (Dutré et al. 1993).
class LightTracer final : public CameraPathIntegrator {
public:
    LightTracer(const Parameters& parameters, const IntegratorContext& context)
        : scene_(context.scene),
          lights_(scene_, context.settings.sampler,
                  {.paths = read_paths_per_pass(parameters, "light_paths", scene_.camera, false),
                   .max_bounces = read_max_bounces(parameters)}) {
        has_passes = splats = true;
        warn_of_ambient(context, "light");
        if (scene_.features.specular)
            warn(context, "light",
                 "what is seen in mirrors or through glass stays black, since no light path can be aimed through them; "
                 "bdpt shows it");
    }

    void begin_pass(const Pass& pass, const Control& control) override { lights_.trace(pass, {}, 0, control); }

    /// Only emitters that are seen directly, for which a camera ray has far less noise.
    Rgb radiance(PixelSample& sample) const override {
        Vertex vertex;
        const bool found = sample.path.advance_to_surface(sample.sampler, vertex);
        return sample.path.throughput * (found ? vertex.emitted : Emitters().beyond(scene_, sample.path.ray.direction));
    }

private:
    const Scene& scene_;
    LightPass lights_;
};

}  // namespace

IntegratorTable::Entry light_integrator() {
    return {{"light",
             "Light tracing. Unbiased, but blind through mirrors and glass.",
             {paths_per_pass_parameter("light_paths")}},
            construct<LightTracer>};
}

}  // namespace kaustik
