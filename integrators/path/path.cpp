#include "integrators/path/guided_path.h"
#include "integrators/path/path_step.h"
#include "integrators/shared/caustics.h"
#include "integrators/shared/common.h"

namespace kaustik {
namespace {

/// Unidirectional path tracing (Kajiya 1986). At each vertex, light is found both by sampling the lights and by
/// sampling the BSDF, and multiple importance sampling weighs the two.
class PathTracer final : public CameraPathIntegrator {
public:
    PathTracer(const Scene& scene, uint32_t max_bounces) : scene_(scene), max_bounces_(max_bounces) {
        finds_light_by_chance = true;
    }

    Rgb radiance(PixelSample& sample) const override {
        Path& path = sample.path;
        path.max_depth = max_bounces_;
        Rgb sum(0);
        Emitters emitters;
        Vertex vertex;
        while (path.advance(sample.sampler, vertex)) {
            sum += path.weight() * emitters.at(scene_, vertex);
            if (path.bounces_left() == 0 || !continue_path(path, vertex, sample.sampler, emitters, sum)) return sum;
        }
        return sum + path.weight() * emitters.beyond(scene_, path.ray.direction);
    }

private:
    const Scene& scene_;
    uint32_t max_bounces_;
};

std::unique_ptr<Integrator> make_path_tracer(const Parameters& parameters, const IntegratorContext& context) {
    warn_of_ambient(context, "path");
    const uint32_t max_bounces = read_max_bounces(parameters);
    if (find_caustics(context.scene, max_bounces, 0).exist)
        warn(context, "path",
             "the caustics that point, spot and directional lights cast through glass or off mirrors are left out; "
             "bdpt, vcm, sppm and photon show them");
    if (!parameters.flag("guiding")) return std::make_unique<PathTracer>(context.scene, max_bounces);
    return make_guided_path_tracer(context, max_bounces, size_t(parameters.integer("training_paths")));
}

}  // namespace

IntegratorTable::Entry path_integrator() {
    return {
        {"path",
         "Path tracing with next-event estimation. Unbiased.",
         {optional("guiding", types::boolean(), true,
                   "Learns where light comes from, and how many samples each vertex is worth."),
          optional("training_paths", types::integer(1 << 10, 1 << 26), 1 << 21,
                   "The most samples that guiding learns from. Each crop, shard and resumed render repeats them.")}},
        make_path_tracer};
}

}  // namespace kaustik
