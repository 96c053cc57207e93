#include "integrators/path/wavefront/wave.h"

#include <utility>

#include "renderer/render/transport/direct_light.h"

namespace kaustik::wavefront {
namespace {

/// Enough paths to fill the vectors of most materials, and few enough to stay in the second-level cache.
constexpr size_t usual_wave_size = 768;
/// In glass, each ray of a tree may become hundreds.
constexpr size_t wave_size_of_trees = 256;
/// New paths come in whole vectors and packets, whatever the instruction set.
constexpr size_t start_together = 16;

/// The ray's origin stands in for the vertex before, which it is within rounding.
Emitters emitters_for(const Ray& ray, const PathState& state) {
    return {{ray.origin, state.from_normal, ray.time}, state.bsdf_pdf};
}

bool is_opaque(const Finish& finish) {
    return !finish.cut_out && finish.interior == 0 && !finish.material->lobes.transmits;
}

}  // namespace

std::vector<Outcome> trace(const Plan& plan, std::span<const SampleRequest> requests, const guiding::Chart* chart,
                           Journal* journal) {
    std::vector<Outcome> outcomes(requests.size());
    thread_local Workspace kept;
    Wave wave(std::exchange(kept, {}), plan, chart, journal, requests, outcomes);
    wave.trace();
    kept = std::move(wave);
    return outcomes;
}

Wave::Wave(Workspace used, const Plan& shared, const guiding::Chart* advice, Journal* notes,
           std::span<const SampleRequest> wanted, std::span<Outcome> answers)
    : Workspace(std::move(used)),
      plan(shared),
      scene(shared.scene),
      chart(advice),
      journal(notes),
      requests(wanted),
      results(answers),
      wavelengths(scene.features.dispersion ? wanted.size() : 0),
      contexts{{.murky = scene.surfaces.interiors[0].is_murky()}} {
    group_sizes.resize(shared.materials.size());
}

void Wave::trace() {
    const size_t wave_size = plan.tree && scene.features.specular ? wave_size_of_trees : usual_wave_size;
    for (size_t started = 0; started < requests.size() || paths.size() > 0;) {
        const size_t fresh = std::min(requests.size() - started, (wave_size - std::min(paths.size(), wave_size)) /
                                                                     start_together * start_together);
        plan.kernels.start(*this, started, fresh);
        started += fresh;

        hits.resize(paths.size());
        scene.intersect_all(paths.rays.all().first(paths.size() - fresh), hits.all());
        scene.intersect_all(paths.rays.all().last(fresh), hits.all().last(fresh), Coherence::side_by_side);
        arrive();
        sort_by_group();
        shade();
        paths.clear();
        std::swap(paths, next_paths.joined());
    }
}

void Wave::shade() {
    if (!plan.tree) {
        plan.kernels.shade(*this);
        trace_shadows();
    }
    for (int first = 0; plan.tree && first < plan.tree->light_samples; first += int(shadows.by_rank.size())) {
        plan.kernels.shade_tree(*this, first);
        trace_shadows();
    }
}

void Wave::arrive() {
    arrivals.resize(paths.size());
    plan.kernels.locate(*this);
    survivors.resize(paths.size());
    careful.clear();
    escaped.clear();
    size_t count = 0;
    for (size_t i = 0; i < paths.size(); ++i) {
        const PathState& state = paths.cargo[i];
        if (journal) journal->add_ray(state.account.tally);
        if (!arrive_at(i)) continue;
        if (journal && !(arrivals[i].traits & diffuse)) journal->note_shiny(state.account.tally);
        survivors[count] = int32_t(i);
        count += goes_on(state);
    }
    survivors.resize(count);
    if (escaped.size() > 0) plan.kernels.see_sky(*this);
}

/// Adds the light that a path has run into. Returns false if it has left the scene.
[[gnu::always_inline]] inline bool Wave::arrive_at(size_t index) {
    const Ray& ray = paths.rays[index];
    const Hit& hit = hits[index];
    PathState& state = paths.cargo[index];
    if (scene.features.media && contexts[state.account.context].murky) return arrive_carefully(index);
    if (!hit.exists()) {
        if (!scene.lights.distant().empty()) *escaped.extend(1) = int32_t(index);
        return false;
    }

    const Surfaces& surfaces = scene.surfaces;
    const Plan::Placement& placement = plan.placements[hit.instance];
    Arrival& arrival = arrivals[index];
    SurfacePoint& point = arrival.point;
    point.time = ray.time;
    if (!placement.mesh) {
        point = surfaces.world.surface(ray, hit);
        if (placement.needs_uv) arrival.uv = surfaces.world.coordinates(hit, point).uv;
    } else if (placement.flipped) {
        point.normal.negate();
        point.shading_normal.negate();
    }
    const size_t finish = placement.finish >= 0
                              ? placement.finish
                              : &surfaces.finish(hit.instance, hit.primitive) - surfaces.finishes.data();
    const Plan::Side& side = plan.sides[finish][dot(ray.direction, point.normal) < 0];
    if (side.group == 0 ||
        (placement.touches && !scene.flush.stack_at({hit, point, &surfaces.finishes[finish]}, -ray.direction).empty()))
        return arrive_carefully(index);

    arrival.group = side.group;
    arrival.traits = side.traits;
    state.beam.width = state.beam.width_at(hit.t);
    if (side.emits) {
        const float share = emitters_for(ray, state).share_at(scene, hit, point, ray.direction) * state.share;
        add_light(state.account, state.throughput * surfaces.finishes[finish].emission.average() * share);
    }
    return true;
}

bool Wave::arrive_carefully(size_t index) {
    const Ray& ray = paths.rays[index];
    PathState& state = paths.cargo[index];
    auto& [path, vertex] = careful.emplace_back(path_along(ray, state.account, state.beam));
    path.throughput = state.throughput;
    path.bounces = state.bounces;
    path.counted_crossings = state.counted_crossings;
    Sampler sampler(plan.settings.sampler, state.numbers);

    const bool found = path.advance_from(hits[index], sampler, vertex, !plan.tree);
    state.throughput = path.throughput;
    state.counted_crossings = int32_t(path.counted_crossings);
    state.numbers = sampler.place();
    state.beam.width = path.beam_width();
    state.account.context = context_for(path.nesting(), path.dispersed, state.account.context);
    const Emitters emitters = emitters_for(ray, state);
    add_light(
        state.account,
        state.throughput * (found ? emitters.at(scene, vertex) : emitters.beyond(scene, ray.direction)) * state.share);
    if (found) {
        hits[index] = vertex.hit;
        const int32_t traits = traits_of(vertex.bsdf.lobes()) | (vertex.on_surface() ? 0 : in_medium);
        arrivals[index] = {{vertex.point, vertex.bsdf.shading_normal()}, Vec2(0), traits, 0};
    }
    if (!found || !goes_on(state))
        careful.pop_back();
    else if (plan.tree && !is_black(scene.ambient))
        add_light(state.account, state.throughput * scene.ambient * vertex.bsdf.scattering.albedo().diffuse);
    return found;
}

/// A stable counting sort, over the groups that have been met.
void Wave::sort_by_group() {
    groups_met.clear();
    for (const int32_t index : survivors.all())
        if (group_sizes[arrivals[index].group]++ == 0) groups_met.push_back(arrivals[index].group);
    std::sort(groups_met.begin(), groups_met.end());
    int32_t next = 0;
    for (const int32_t group : groups_met) next += std::exchange(group_sizes[group], next);
    order.resize(survivors.size());
    for (const int32_t index : survivors.all()) order[group_sizes[arrivals[index].group]++] = index;
    for (const int32_t group : groups_met) group_sizes[group] = 0;
}

void Wave::trace_shadows() {
    Queue<Shadow>& queue = shadows.joined();
    occluded.resize(queue.size());
    scene.find_occluded(queue.rays.all(), occluded.all());
    // The clear rays are listed first, since a branch on each ray's answer would often be guessed wrong.
    survivors.resize(queue.size());
    size_t count = 0;
    for (size_t i = 0; i < queue.size(); ++i) {
        survivors[count] = int32_t(i);
        count += !occluded[i];
    }
    survivors.resize(count);
    if (scene.features.media)
        for (const int32_t i : survivors.all())
            if (Shadow& shadow = queue.cargo[i]; contexts[shadow.account.context].murky)
                shadow.value *= path_along(queue.rays[i], shadow.account).transmittance_past(Hit::none());
    if (scene.features.see_through || plan.shadows_cross_glass) pass_shadows_through(queue);
    if (scene.lights.sky_map()) {
        unlit.clear();
        for (const int32_t i : survivors.all())
            if (queue.cargo[i].unlit) *unlit.extend(1) = i;
        plan.kernels.light_from_sky(*this);
    }
    for (const int32_t i : survivors.all()) add_light(queue.cargo[i].account, queue.cargo[i].value);
    queue.clear();
}

/// Adds the blocked rays to the survivors if all that is in their way lets light pass, as a cut-out does.
void Wave::pass_shadows_through(Queue<Shadow>& queue) {
    blocked_rays.clear();
    blocked.clear();
    for (size_t i = 0; i < queue.size(); ++i) {
        if (!occluded[i]) continue;
        *blocked_rays.extend(1) = queue.rays[i];
        *blocked.extend(1) = int32_t(i);
    }
    blockers.resize(blocked_rays.size());
    scene.intersect_all(blocked_rays.all(), blockers.all());
    for (size_t i = 0; i < blocked_rays.size(); ++i) {
        Shadow& shadow = queue.cargo[blocked[i]];
        if (blockers[i].exists() && is_opaque(scene.surfaces.finish(blockers[i].instance, blockers[i].primitive)))
            continue;
        Path path = path_along(blocked_rays[i], shadow.account);
        path.bounces = shadow.depth;
        bool crossed_glass = false;
        shadow.value *= path.transmittance_past(blockers[i], plan.shadows_cross_glass ? &crossed_glass : nullptr);
        if (crossed_glass) shadow.value *= shadow.gain_behind_glass;
        if (!is_black(shadow.value)) *survivors.extend(1) = blocked[i];
    }
}

Path Wave::path_along(const Ray& ray, const Account& account, const Beam& beam) const {
    const Context& context = contexts[account.context];
    Path path(scene, ray, context.nesting, wavelengths.empty() ? Moment().wavelength : wavelengths[account.sample],
              Transport::radiance, beam);
    path.dispersed = context.dispersed;
    path.max_depth = plan.max_bounces;
    return path;
}

int32_t Wave::context_for(Nesting nesting, bool dispersed, int32_t current) {
    for (const int32_t known : {current, 0, int32_t(contexts.size() - 1)})
        if (contexts[known].dispersed == dispersed &&
            std::ranges::equal(contexts[known].nesting.entries(), nesting.entries()))
            return known;
    const bool murky = scene.surfaces.interiors[nesting.current(scene.surfaces.interiors)].is_murky();
    contexts.push_back({std::move(nesting), dispersed, murky});
    return int32_t(contexts.size() - 1);
}

}  // namespace kaustik::wavefront
