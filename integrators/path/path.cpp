#include "integrators/path/guided_path.h"
#include "integrators/path/wavefront/wave.h"
#include "integrators/shared/caustics.h"
#include "integrators/shared/common.h"
#include "renderer/render/transport/direct_light.h"

namespace kaustik {
namespace {

/// Unidirectional path tracing (Kajiya 1986). At each vertex, light is found both by sampling the lights and by
/// sampling the BSDF, and multiple importance sampling weighs the two. This is the reference, which follows one
/// path at a time. The wavefront computes the same, and tests hold it to this.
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
            if (path.bounces_left() == 0) return sum;
            if (vertex.bsdf.lobes().smooth()) sum += path.weight() * direct_light(path, vertex, sample.sampler.next());
            const Sample4 u = sample.sampler.next();
            const BsdfSample bounce = vertex.bsdf.sample(u.xy, u.w);
            path.scatter(vertex, bounce);
            emitters.leave(vertex, bounce);
            if (!path.survives(u.z)) return sum;
        }
        return sum + path.weight() * emitters.beyond(scene_, path.ray.direction);
    }

private:
    const Scene& scene_;
    uint32_t max_bounces_;
};

/// The same in waves, without a guide.
class WavefrontPathTracer final : public Integrator {
public:
    WavefrontPathTracer(const IntegratorContext& context, uint32_t max_bounces) : plan_(context, max_bounces) {
        finds_light_by_chance = true;
        batch_size = wavefront::best_batch_size;
    }

    void take_samples(const SampleBatch& batch, std::span<SampleResult> results) const override {
        find_first_surfaces(batch, results);
        wavefront::fill_in(results, wavefront::trace(plan_, batch.requests));
    }

private:
    wavefront::Plan plan_;
};

std::unique_ptr<Integrator> make_path_tracer(const Parameters& parameters, const IntegratorContext& context) {
    warn_of_ambient(context, "path");
    const uint32_t max_bounces = read_max_bounces(parameters);
    if (find_caustics(context.scene, max_bounces, 0).exist)
        warn(context, "path",
             "the caustics that point, spot and directional lights cast through glass or off mirrors are left out; "
             "bdpt, vcm, sppm and photon show them");
    for (const char* key : {"guide", "save_guide"})
        if (parameters.has(key) && !(parameters.flag("wavefront") && parameters.flag("guiding")))
            parameters.fail(key, std::string("'") + key + "' needs both 'guiding' and 'wavefront'");
    if (!parameters.flag("wavefront")) return std::make_unique<PathTracer>(context.scene, max_bounces);
    if (!parameters.flag("guiding")) return std::make_unique<WavefrontPathTracer>(context, max_bounces);
    return make_guided_path_tracer(parameters, context);
}

}  // namespace

IntegratorTable::Entry path_integrator() {
    return {
        {"path",
         "Path tracing with next-event estimation. Unbiased.",
         {optional("wavefront", types::boolean(), true,
                   "Traces many paths at once, in vectors. If false, it is the slow reference, which has no guiding."),
          optional("guiding", types::boolean(), true,
                   "Learns where light comes from, and how many samples each vertex is worth."),
          optional("training_paths", types::integer(1 << 10, 1 << 26), 1 << 21,
                   "The most samples that guiding learns from. In most scenes it stops at about half a million."),
          optional("save_guide", types::text(), {}, "A file to write the trained guide to."),
          optional("guide", types::text(), {},
                   "A saved guide to follow, so that crops, shards and ranks need not train.")}},
        make_path_tracer};
}

}  // namespace kaustik
