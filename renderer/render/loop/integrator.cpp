#include "renderer/render/loop/integrator.h"

#include "renderer/render/loop/pixel_sampler.h"

namespace kaustik {
namespace {

FirstSurface first_surface(PixelSample sample) {
    Vertex vertex;
    if (!sample.path.advance_to_surface(sample.sampler, vertex)) return {};
    return {true, vertex.bsdf.scattering.albedo().total, vertex.facing_normal(), vertex.point.position,
            sample.skipped + vertex.distance};
}

uint32_t object_on(Path path) {
    Sampler sampler({}, Stream::layers, 0, 0);
    Vertex vertex;
    return path.advance_to_surface(sampler, vertex) ? path.scene().surfaces.bindings[vertex.hit.instance].object : 0;
}

}  // namespace

void find_first_surfaces(const SampleBatch& batch, std::span<SampleResult> results) {
    for (size_t i = 0; i < results.size() && batch.needs_geometry; ++i) {
        const auto [x, y, index] = batch.requests[i];
        const bool same_pixel = i > 0 && batch.requests[i - 1].x == x && batch.requests[i - 1].y == y;
        results[i].object = same_pixel ? results[i - 1].object : object_on(batch.camera.central_path(x, y));
        results[i].surface = first_surface(batch.camera.start(x, y, index, batch.pass));
    }
}

void CameraPathIntegrator::take_samples(const SampleBatch& batch, std::span<SampleResult> results) const {
    find_first_surfaces(batch, results);
    for (size_t i = 0; i < results.size(); ++i) {
        const auto [x, y, index] = batch.requests[i];
        PixelSample sample = batch.camera.start(x, y, index, batch.pass);
        results[i].radiance = radiance(sample);
        results[i].filter_weight = sample.filter_weight;
    }
}

IntegratorTable& integrator_table() {
    static IntegratorTable table(
        "integrator", {},
        {optional("max_bounces", types::integer(0, 1e9), {},
                  "0 shows emitters only, and 1 adds direct light. Without it, paths end by Russian roulette.")},
        "path");
    return table;
}

const Family& integrator_family() {
    return integrator_table().family();
}

uint32_t read_max_bounces(const Parameters& integrator) {
    return integrator.has("max_bounces") ? uint32_t(integrator.integer("max_bounces")) : UINT32_MAX;
}

}  // namespace kaustik
