#include "integrators/shared/light_path.h"

namespace kaustik {

std::optional<LightPath> LightPath::start(const Scene& scene, Sampler& sampler, const Moment& moment, const Aim* aim) {
    const Sample4 first = sampler.next(), second = sampler.next();
    const LightChoice choice = scene.lights.pick_by_power(first.z);
    if (!choice.light) return {};
    // The best-spread pair goes to what matters most: the direction, or for a distant light the position.
    const bool distant = choice.light->distant;
    const EmissionSample emission =
        choice.light->emit(distant ? first.xy : second.xy, distant ? second.xy : first.xy, moment.time, aim);
    if (emission.failed()) return {};
    return LightPath{choice.light, choice.probability, emission.point, emission.power / choice.probability,
                     Path::from_light(scene, *choice.light, emission, moment.wavelength)};
}

int LightPath::branches_at(const Vertex& vertex) const {
    // The limit on bounces keeps the branches from multiplying for ever in a white room.
    constexpr uint32_t last_bounce = 24;
    constexpr float most_branches = 64;
    const float gain = vertex.bsdf.power_gain();
    if (!(gain > 1) || path.bounces > last_bounce) return 1;
    return int(std::clamp(gain * path.strength(), 1.f, most_branches));
}

std::optional<BsdfSample> LightPath::bounce(const Vertex& vertex, Sampler& sampler) {
    const Sample4 u = sampler.next();
    const BsdfSample sample = vertex.bsdf.sample(u.xy, u.w);
    path.scatter(vertex, sample);
    if (!path.survives(u.z, 1)) return {};
    return sample;
}

float opacity_at(const Scene& scene, const Vertex& vertex) {
    if (!vertex.finish->cut_out) return 1;
    const TexturePoint at =
        vertex.finish->textured ? scene.surfaces.texture_point(vertex.hit, vertex.point) : TexturePoint();
    return std::clamp(vertex.finish->material->opacity.scalar(at), 1e-3f, 1.f);
}

}  // namespace kaustik
