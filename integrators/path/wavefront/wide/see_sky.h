#pragma once

#include "integrators/path/wavefront/wave.h"
#include "integrators/path/wavefront/wide/queues.h"
#include "renderer/render/transport/direct_light.h"
#include "renderer/scene/lights/wide_lights.h"

namespace kaustik::wide::KAUSTIK_ISA {

/// The twin of `Emitters::beyond`.
inline void see_sky(wavefront::Wave& wave) {
    const LightSet& lights = wave.scene.lights;
    for (size_t first = 0; first < wave.escaped.size(); first += width) {
        const size_t count = std::min(width, wave.escaped.size() - first);
        const auto path_in = [&](size_t lane) { return wave.escaped[first + std::min(lane, count - 1)]; };
        const auto ray = gather<RayOf>([&](size_t lane) -> const Ray& { return wave.paths.rays[path_in(lane)]; });
        const auto path = gather<wavefront::PathStateOf>(
            [&](size_t lane) -> const wavefront::PathState& { return wave.paths.cargo[path_in(lane)]; });
        Rgbs sum(0);
        for (const DistantLight* light : lights.distant()) {
            const auto [radiance, pdf] =
                sight_of_distant(lights, *light, {ray.origin, path.from_normal, ray.time}, ray.direction);
            const Floats light_pdf = lights.probability({}, *light) * pdf;
            sum += radiance * select(path.bsdf_pdf == 0, Floats(1), mis_weight(path.bsdf_pdf, light_pdf));
        }
        const Staged<Imath::Color3> found(path.throughput * sum * path.share);
        for (size_t lane = 0; lane < count; ++lane)
            wave.add_light(wave.paths.cargo[path_in(lane)].account, found[lane]);
    }
}

/// Gives the samples of the sky map that have proved clear their true radiance.
inline void light_from_sky(wavefront::Wave& wave) {
    const wavefront::Queue<wavefront::Shadow>& queue = wave.shadows.by_rank[0];
    for (size_t first = 0; first < wave.unlit.size(); first += width) {
        const size_t count = std::min(width, wave.unlit.size() - first);
        const auto ray = gather<RayOf>(
            [&](size_t lane) -> const Ray& { return queue.rays[wave.unlit[first + std::min(lane, count - 1)]]; });
        const Staged<Imath::Color3> radiance(wave.scene.lights.sky_map()->radiance_from(ray.direction));
        for (size_t lane = 0; lane < count; ++lane) queue.cargo[wave.unlit[first + lane]].value *= radiance[lane];
    }
}

}  // namespace kaustik::wide::KAUSTIK_ISA
