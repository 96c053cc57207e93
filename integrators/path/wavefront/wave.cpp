#include "integrators/path/wavefront/wave.h"

#include <utility>

#include "renderer/render/transport/direct_light.h"

namespace kaustik::wavefront {
namespace {

/// Enough paths to fill the vectors of most materials, and few enough to stay in the second-level cache.
constexpr size_t wave_size = 1024;

/// The ray's origin stands in for the vertex before, which it is within rounding.
Emitters emitters_for(const Ray& ray, const PathState& state) {
    return {{ray.origin, state.from_normal, ray.time}, state.bsdf_pdf};
}

}  // namespace

std::vector<Outcome> trace(const Plan& plan, std::span<const SampleRequest> requests, const guiding::Chart* chart,
                           Journal* journal) {
    std::vector<Outcome> outcomes(requests.size());
    Wave(plan, chart, journal, requests, outcomes).trace();
    return outcomes;
}

Wave::Wave(const Plan& shared, const guiding::Chart* advice, Journal* notes, std::span<const SampleRequest> wanted,
           std::span<Outcome> answers)
    : plan(shared),
      scene(shared.scene),
      chart(advice),
      journal(notes),
      requests(wanted),
      results(answers),
      wavelengths(scene.features.dispersion ? wanted.size() : 0),
      contexts{{.murky = scene.surfaces.interiors[0].is_murky()}},
      group_sizes_(shared.materials.size()) {}

void Wave::trace() {
    for (size_t started = 0; started < requests.size() || paths.size() > 0;) {
        const size_t fresh = std::min(requests.size() - started, wave_size - std::min(paths.size(), wave_size));
        plan.kernels.start(*this, started, fresh);
        started += fresh;

        hits.resize(paths.size());
        scene.intersect_all(paths.rays.all(), hits.all());
        arrive();
        sort_by_group();
        plan.kernels.shade(*this);
        trace_shadows();
        paths.clear();
        std::swap(paths, next_paths.joined());
    }
}

void Wave::arrive() {
    arrivals.resize(paths.size());
    survivors_.resize(paths.size());
    careful.clear();
    size_t count = 0;
    for (size_t i = 0; i < paths.size(); ++i) {
        const PathState& state = paths.cargo[i];
        if (journal) journal->add_ray(state.account.tally);
        if (!arrive_at(i)) continue;
        if (journal && !(arrivals[i].traits & diffuse)) journal->note_shiny(state.account.tally);
        survivors_[count] = int32_t(i);
        count += state.depth() < plan.max_bounces;
    }
    survivors_.resize(count);
}

/// Adds the light that a path has run into. Returns false if it has left the scene.
[[gnu::always_inline]] inline bool Wave::arrive_at(size_t index) {
    const Ray& ray = paths.rays[index];
    const Hit& hit = hits[index];
    PathState& state = paths.cargo[index];
    if (scene.features.media && contexts[state.account.context].murky) return arrive_carefully(index);
    if (!hit.exists()) {
        if (!scene.lights.distant().empty())
            add_light(state.account,
                      state.throughput * emitters_for(ray, state).beyond(scene, ray.direction) * state.share);
        return false;
    }

    const Surfaces& surfaces = scene.surfaces;
    Arrival& arrival = arrivals[index];
    const SurfacePoint& point = arrival.point = surfaces.world.surface(ray, hit);
    const Finish& finish = surfaces.finish(hit.instance, hit.primitive);
    const Plan::Side& side = plan.sides[&finish - surfaces.finishes.data()][dot(ray.direction, point.normal) < 0];
    if (side.group == 0) return arrive_carefully(index);
    if (scene.flush.may_lie_at(hit.instance, point, -ray.direction) &&
        !scene.flush.stack_at({hit, point, &finish}, -ray.direction).empty())
        return arrive_carefully(index);

    arrival.group = side.group;
    arrival.traits = side.traits;
    if (side.needs_uv) {
        const Mesh* mesh = surfaces.world.geometry_of(hit.instance).mesh.get();
        arrival.uv = mesh ? mesh->uv_at(hit.primitive, hit.u, hit.v) : surfaces.world.coordinates(hit, point).uv;
    }
    state.beam.width = state.beam.width_at(hit.t);
    if (!is_black(side.emitted))
        add_light(state.account,
                  state.throughput * side.emitted *
                      (emitters_for(ray, state).share_at(scene, hit, point, ray.direction) * state.share));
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

    const bool found = path.advance_from(hits[index], sampler, vertex);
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
    if (!found || state.depth() >= plan.max_bounces) careful.pop_back();
    return found;
}

/// A stable counting sort, over the groups that have been met.
void Wave::sort_by_group() {
    groups_met_.clear();
    for (const int32_t index : survivors_.all())
        if (group_sizes_[arrivals[index].group]++ == 0) groups_met_.push_back(arrivals[index].group);
    std::sort(groups_met_.begin(), groups_met_.end());
    int32_t next = 0;
    for (const int32_t group : groups_met_) next += std::exchange(group_sizes_[group], next);
    order.resize(survivors_.size());
    for (const int32_t index : survivors_.all()) order[group_sizes_[arrivals[index].group]++] = index;
    for (const int32_t group : groups_met_) group_sizes_[group] = 0;
}

void Wave::trace_shadows() {
    Queue<Shadow>& queue = shadows.joined();
    occluded_.resize(queue.size());
    scene.find_occluded(queue.rays.all(), occluded_.all());
    // The clear rays are listed first, since a branch on each ray's answer would often be guessed wrong.
    survivors_.resize(queue.size());
    size_t count = 0;
    for (size_t i = 0; i < queue.size(); ++i) {
        survivors_[count] = int32_t(i);
        count += !occluded_[i];
    }
    for (const int32_t i : survivors_.all().first(count)) {
        const Shadow& shadow = queue.cargo[i];
        const bool dimmed = scene.features.media && contexts[shadow.account.context].murky;
        add_shadowed(queue.rays[i], shadow,
                     dimmed ? path_along(queue.rays[i], shadow.account).transmittance_past(Hit::none()) : Rgb(1));
    }
    if (scene.features.see_through) pass_shadows_through(queue);
    queue.clear();
}

/// For the rays that something is in the way of, which may be a cut-out or the edge of a medium.
void Wave::pass_shadows_through(const Queue<Shadow>& queue) {
    Pile<Ray>& blocked = paths.rays;  // they have been shaded
    blocked.clear();
    survivors_.clear();
    for (size_t i = 0; i < queue.size(); ++i) {
        if (!occluded_[i]) continue;
        *blocked.extend(1) = queue.rays[i];
        *survivors_.extend(1) = int32_t(i);
    }
    hits.resize(blocked.size());
    scene.intersect_all(blocked.all(), hits.all());
    for (size_t i = 0; i < blocked.size(); ++i) {
        const Shadow& shadow = queue.cargo[survivors_[i]];
        Path path = path_along(blocked[i], shadow.account);
        path.bounces = shadow.depth;
        if (const Rgb passing = path.transmittance_past(hits[i]); !is_black(passing))
            add_shadowed(blocked[i], shadow, passing);
    }
}

[[gnu::always_inline]] inline void Wave::add_shadowed(const Ray& ray, const Shadow& shadow, const Rgb& passing) {
    const Rgb light = shadow.value * passing;
    add_light(shadow.account, shadow.unlit ? light * scene.lights.sky_map()->radiance(ray.direction) : light);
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

[[gnu::always_inline]] inline void Wave::add_light(const Account& account, Rgb light) {
    if (!wavelengths.empty() && contexts[account.context].dispersed)
        light *= wavelength_tint(wavelengths[account.sample]);
    results[account.sample].radiance += light;
    if (journal) journal->add_light(account.tally, light);
}

}  // namespace kaustik::wavefront
