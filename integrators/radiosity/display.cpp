#include "integrators/radiosity/display.h"

#include "integrators/radiosity/blend.h"
#include "integrators/radiosity/probe.h"

namespace kaustik::radiosity {
namespace {

Rgb look_up(const Solution& solution, std::span<const Rgb> values, const Vertex& vertex, bool flat = false) {
    if (values.empty()) return Rgb(0);
    const ElementMesh& mesh = solution.mesh;
    const std::optional<Spot> root = mesh.locate(vertex);
    return root ? Blend(mesh, mesh.descend(*root, solution.element_count), side_seen(vertex), flat).of(values) : Rgb(0);
}

/// The final gather (Reichert 1992): shadows and the last bounce are traced, which hides the elements.
Rgb gather(const Solution& solution, const Probe& probe, const Vertex& vertex, Sampler& sampler) {
    Rgb sum = probe.direct(sampler, true) + look_up(solution, solution.caustics, vertex);
    probe.look_around(sampler, [&](const Vertex& met, const Rgb& throughput) {
        sum += throughput * diffuse_albedo(met) * look_up(solution, solution.irradiance, met);
    });
    return sum;
}

Rgb highlight(const Path& path, const Vertex& vertex, Sampler& sampler) {
    const DirectSample direct = sample_direct(path.scene(), vertex, sampler.next());
    if (!direct.light) return Rgb(0);
    const Rgb value = direct.value * glossy_share(vertex, direct.arriving.direction);
    if (is_black(value)) return Rgb(0);
    return value * direct.transmittance(path, vertex) * mis_weight(direct.light_pdf, direct.bsdf_pdf);
}

/// Whether a point is within a line's width of the edge of its leaf.
bool is_on_edge(const ElementMesh& mesh, const Vertex& vertex, float pixel_width) {
    const std::optional<Spot> root = mesh.locate(vertex);
    if (!root) return false;
    const Spot spot = mesh.descend(*root);
    const Element& leaf = mesh.elements[spot.element];
    for (int corner = 0; corner < 3; ++corner)
        if (spot.weights[corner] * 2 * mesh.area(leaf) / mesh.edge_length(leaf, (corner + 1) % 3) < 0.35f * pixel_width)
            return true;
    return false;
}

}  // namespace

Rgb Display::irradiance(const Solution& solution, const Path& path, const Vertex& vertex, Sampler& sampler) const {
    if (look_ == Look::gather && !solution.rough) return gather(solution, Probe(path, vertex), vertex, sampler);
    const Rgb stored = look_up(solution, solution.irradiance, vertex, look_ == Look::flat);
    return solution.rough ? Rgb(stored + solution.ambient + Probe(path, vertex).direct(sampler, true)) : stored;
}

Rgb Display::radiance(const Solution& solution, Path& path, Sampler& sampler) const {
    const Scene& scene = path.scene();
    Rgb sum(0);
    Emitters emitters;
    Vertex vertex;
    while (path.advance_to_surface(sampler, vertex)) {
        sum += path.weight() * emitters.at(scene, vertex);
        if (path.bounces == max_bounces_) return sum;
        const Lobes lobes = vertex.bsdf.lobes();
        if (const Rgb albedo = diffuse_albedo(vertex); !is_black(albedo)) {
            const float ink = show_mesh_ && is_on_edge(solution.mesh, vertex, path.beam_width()) ? 0.1f : 1;
            sum += path.weight() * albedo * irradiance(solution, path, vertex, sampler) * (ink * inv_pi);
        }
        if (!passes_light_on(lobes)) return sum;
        if (lobes.glossy || (lobes.diffuse && lobes.transmits)) sum += path.weight() * highlight(path, vertex, sampler);
        const BsdfSample bounce = pass_on(path, vertex, sampler);
        if (bounce.failed()) return sum;
        emitters.leave(vertex, bounce);
    }
    return sum + path.weight() * emitters.beyond(scene, path.ray.direction);
}

}  // namespace kaustik::radiosity
