#include "integrators/bidirectional/light_pass.h"

#include "integrators/shared/light_path.h"
#include "renderer/render/film/splats.h"

namespace kaustik {

void LightPass::trace(const Pass& pass, const TechniqueCounts& counts, float merge_radius, const Control& control) {
    const size_t chunks = (setup_.paths + light_paths_per_chunk - 1) / light_paths_per_chunk;
    vertex_chunks_.resize(chunks);
    photon_chunks_.resize(chunks);
    parallel_chunks(setup_.paths, light_paths_per_chunk, [&](size_t begin, size_t end) {
        Refill vertices(vertex_chunks_[begin / light_paths_per_chunk]);
        Refill photons(photon_chunks_[begin / light_paths_per_chunk]);
        if (control.should_stop()) return;
        for (size_t index = begin; index < end; ++index) {
            Sampler sampler(sampler_, Stream::light_path, pass.sample, uint32_t(index));
            if (std::optional<LightPath> light = LightPath::start(scene_, sampler, pass.moment))
                follow(*light, sampler, {},
                       {pass, counts, index < setup_.cached_paths ? &vertices.items : nullptr, photons.items});
        }
    });
    vertices_.clear();
    for (const std::vector<LightVertex>& chunk : vertex_chunks_)
        for (const LightVertex& vertex : chunk) vertices_.push_back(&vertex);
    if (merge_radius > 0) photons_.build(photon_chunks_, scene_.survey.focus.centre, merge_radius);
}

void LightPass::follow(LightPath& light, Sampler& sampler, MisSums sums, const Trail& trail) const {
    Path& path = light.path;
    path.max_depth = setup_.max_bounces;
    Vertex vertex;
    const auto goes_on = [&](LightPath& branch, Sampler& own, MisSums& its_sums) {
        const std::optional<BsdfSample> bounce = branch.bounce(vertex, own);
        if (bounce && setup_.weighted) its_sums.leave(trail.counts, vertex, *bounce);
        return bounce.has_value();
    };
    while (path.advance_to_bounce(sampler, vertex)) {
        if (setup_.weighted && path.bounces == 0)
            sums = first_sums(light, vertex);
        else
            sums.arrive(vertex);
        const Rgb power = light.power * path.throughput;
        if (vertex.bsdf.lobes().smooth()) {
            const Sample4 u{{sampler.aside(), sampler.aside()}, sampler.aside(), sampler.aside()};
            if (trail.pass.splats) connect_to_camera(light, vertex, sums, trail.counts, u, *trail.pass.splats);
            if (trail.vertices) trail.vertices->push_back({vertex, power, sums, path.depth(), path.dispersed});
        }
        if (trail.counts.merging > 0 && vertex.on_surface() && vertex.finish->material->lobes.smooth())
            trail.photons.push_back({Photon::at(vertex, path, power), sums});

        // With weights, other techniques make up for the paths that this one finds too rarely.
        if (const int branches = setup_.weighted ? 1 : light.branches_at(vertex); branches > 1)
            return light.split(branches, sampler, [&](LightPath& branch, Sampler& own) {
                if (MisSums onward = sums; goes_on(branch, own, onward)) follow(branch, own, onward, trail);
            });
        if (!goes_on(light, sampler, sums)) return;
    }
}

/// Only now is it known how likely the vertex would have been to sample this point of the light.
MisSums LightPass::first_sums(const LightPath& light, const Vertex& vertex) const {
    const Light& source = *light.light;
    const Vec3 travel = -vertex.wo;
    const double emission_pdf =
        double(light.pick_probability) * source.emit_pdf(source.distant ? vertex.point : light.origin, travel);
    const double light_cosine = source.distant || source.singular ? 1 : dot(light.origin.normal, travel);
    const double hit = mis(light_cosine / (emission_pdf * vertex.cosine(travel)));
    const Receiver receiver = vertex.receiver();
    const double direct_pdf =
        double(scene_.lights.probability(receiver, source)) * source.pdf(receiver, light.origin, vertex.wo);
    return {hit * mis(direct_pdf), source.singular ? 0 : hit};
}

void LightPass::connect_to_camera(const LightPath& light, const Vertex& vertex, const MisSums& sums,
                                  const TechniqueCounts& counts, const Sample4& u, Splats& splats) const {
    const std::optional<CameraLink> link = scene_.camera.link(vertex.point, u.xy);
    const std::optional<Splats::Target> target = link ? splats.target(link->pixel, {u.z, u.w}) : std::nullopt;
    if (!target) return;
    const Vec3 direction = (link->lens.position - vertex.point.position).normalized();
    const Rgb scattered = vertex.bsdf.eval(direction).value;
    if (is_black(scattered)) return;

    float weight = 1;
    if (setup_.weighted)
        weight = weight_among(mis(double(vertex.cosine(direction)) / link->pixel_area) / counts.light_tracing *
                              sums.others(counts, vertex.on_surface(), vertex.bsdf.reverse_pdf(direction)));
    const Rgb passing = light.path.transmittance(vertex, link->lens);
    if (!is_black(passing))
        splats.add(*target, light.power / link->pixel_area * light.path.weight() * scattered * passing *
                                (weight / float(setup_.paths)));
}

}  // namespace kaustik
