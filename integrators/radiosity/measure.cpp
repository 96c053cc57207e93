#include "integrators/radiosity/measure.h"

#include <bit>

#include "integrators/radiosity/blend.h"
#include "integrators/radiosity/probe.h"

namespace kaustik::radiosity {
namespace {

/// The samples are evenly spread, so the error is judged from four parts that each are, and not from single samples.
/// Their number is doubled from `least` towards `most` while the error is large, as it is in a penumbra.
template <class Sample>
Reading average(float least, float most, const Sample& sample) {
    constexpr uint32_t parts = 4;
    constexpr float tolerance = 0.025f;
    Rgb means[parts];
    const auto measure = [&](uint32_t first, uint32_t count) {
        Rgb sum(0);
        for (uint32_t i = first; i < first + count; ++i)
            if (const Rgb value = sample(i); is_finite(value)) sum += value / float(count);
        return sum;
    };
    uint32_t each = std::bit_ceil(std::max(uint32_t(least) / parts, 1u));
    for (uint32_t part = 0; part < parts; ++part) means[part] = measure(part * each, each);
    while (true) {
        const Rgb total = (means[0] + means[1] + means[2] + means[3]) / float(parts);
        double scatter = 0;
        for (const Rgb& part : means) scatter += std::pow(double(mean(part)) - mean(total), 2);
        const auto error = float(std::sqrt(scatter / (parts * (parts - 1))));
        if (error <= tolerance * mean(total) || float(parts * each) >= most) return {total, error};
        each *= 2;
        means[0] = (means[0] + means[1]) / 2;
        means[1] = (means[2] + means[3]) / 2;
        for (const uint32_t part : {2, 3}) means[part] = measure(part * each, each);
    }
}

}  // namespace

float ray_share(const MeshVertex& vertex, float area) {
    return std::clamp(4 * area / square(vertex.size), 1.f / 32, 1.f);
}

Reading measure_direct(const ElementMesh& mesh, uint32_t node, float share, const Settings& settings) {
    const auto& lights = mesh.scene().lights.all();
    if (lights.empty() || settings.bounces == 0) return {};
    const Probe probe(mesh, mesh.vertices[node / 2].site, int(node % 2));
    bool both_ways = false;
    for (uint32_t i = 0; i < 8 && !both_ways; ++i) {
        Sampler sampler = solve_sampler(settings.seed, Use::pilot, node, i);
        both_ways = probe.finds_large_light(sampler);
    }
    const bool one_point = lights.size() == 1 && lights[0]->singular;
    const float full = one_point ? 1 : float(settings.light_samples);
    return average(full * std::max(share / 2, 0.25f), full * std::min(16 * share, 2.f), [&](uint32_t index) {
        Sampler sampler = solve_sampler(settings.seed, Use::direct, node, index);
        return probe.direct(sampler, both_ways);
    });
}

Reading measure_reflected(const ElementMesh& mesh, uint32_t node, float share, const Settings& settings,
                          std::span<const Rgb> irradiance, size_t element_count) {
    const Probe probe(mesh, mesh.vertices[node / 2].site, int(node % 2));
    const float rays = float(settings.rays) * share;
    return average(rays, rays, [&](uint32_t index) {
        Sampler sampler = solve_sampler(settings.seed, Use::gather, node, index);
        Rgb sum(0);
        probe.look_around(sampler, [&](const Vertex& met, const Rgb& throughput) {
            if (const std::optional<Spot> root = mesh.locate(met))
                sum += throughput * diffuse_albedo(met) *
                       Blend(mesh, mesh.descend(*root, element_count), side_seen(met)).of(irradiance);
        });
        return sum;
    });
}

Ambient Ambient::estimate(const ElementMesh& mesh, const Settings& settings) {
    constexpr uint32_t count = 4096;
    if (mesh.vertices.empty() || settings.bounces < 2) return {};
    const std::vector<float> areas = mesh.vertex_areas();
    const Distribution by_area(areas);
    Rgb direct(0), returned(0);
    float exposed = 0;  // the outsides of walls, which see neither light nor surface, do not count
    for (uint32_t i = 0; i < count; ++i) {
        Sampler sampler = solve_sampler(settings.seed, Use::ambient, 0, i);
        const Sample4 u = sampler.next();
        const Probe probe(mesh, mesh.vertices[by_area.sample(u.z).index].site, u.w < 0.5f);
        const Rgb light = probe.direct(sampler, true);
        Rgb albedo(0);
        probe.look_around(
            sampler, [&](const Vertex& met, const Rgb& throughput) { albedo += throughput * diffuse_albedo(met); });
        if (!is_finite(light) || is_black(light + albedo)) continue;
        ++exposed;
        direct += light;
        returned += albedo;
    }
    Ambient ambient;
    if (exposed == 0) return ambient;
    ambient.mean_direct = direct / exposed;
    for (int i = 0; i < 3; ++i) {
        const float share = std::min(returned[i] / exposed, 0.95f);
        ambient.gain[i] = share * (1 - std::pow(share, float(settings.bounces - 1))) / (1 - share);
    }
    return ambient;
}

}  // namespace kaustik::radiosity
