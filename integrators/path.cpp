#include "integrators/common.h"
#include "renderer/transport/direct_light.h"

namespace kaustik {
namespace {

/// Unidirectional path tracing (Kajiya 1986). At each vertex, light is found both by sampling the lights and by
/// sampling the BSDF, and multiple importance sampling weighs the two.
class PathTracer final : public Integrator {
public:
    PathTracer(const Parameters& parameters, const IntegratorContext& context)
        : scene_(context.scene), max_bounces_(read_max_bounces(parameters)) {
        warn_of_ambient(context, "path");
    }

    Rgb radiance(PixelSample& sample) const override {
        Path& path = sample.path;
        Rgb sum(0);
        Emitters emitters;
        Vertex vertex;
        while (path.advance(sample.sampler, vertex)) {
            sum += path.weight() * emitters.at(scene_, vertex);
            if (path.bounces == max_bounces_) return sum;
            if (vertex.bsdf.lobes().smooth()) sum += path.weight() * direct_light(path, vertex, sample.sampler.next());

            const Sample4 u = sample.sampler.next();
            const BsdfSample bounce = vertex.bsdf.sample(u.xy, u.w);
            path.scatter(vertex, bounce);
            if (!path.survives(u.z)) return sum;
            emitters.leave(vertex, bounce);
        }
        return sum + path.weight() * emitters.beyond(scene_, path.ray.direction);
    }

private:
    const Scene& scene_;
    uint32_t max_bounces_;
};

}  // namespace

IntegratorTable::Entry path_integrator() {
    return {{"path", "Path tracing with next-event estimation. Unbiased.", {}}, construct<PathTracer>};
}

}  // namespace kaustik
