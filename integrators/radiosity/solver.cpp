#include "integrators/radiosity/solver.h"

#include <fmt/format.h>

#include <bit>

#include "accel/machine/parallel.h"
#include "integrators/radiosity/pooling.h"
#include "integrators/radiosity/probe.h"
#include "integrators/radiosity/subdivision.h"

namespace kaustik::radiosity {
namespace {

/// Adds about a twentieth of a second's worth of `make(index)` to `results`. Returns whether it now has `count`.
template <class Result, class Make>
bool extend(std::vector<Result>& results, size_t count, uint32_t rays_each, const Make& make) {
    const size_t first = results.size(), batch = size_t(thread_count()) * std::max((1u << 17) / rays_each, 1u);
    if (first >= count) return true;
    results.resize(std::min(count, first + batch));
    parallel_chunks(results.size() - first, std::max(2048 / rays_each, 1u), [&](size_t begin, size_t end) {
        for (size_t i = first + begin; i < first + end; ++i) results[i] = make(uint32_t(i));
    });
    return results.size() == count;
}

void add_to(std::vector<Rgb>& sums, std::span<const Rgb> values) {
    for (size_t i = 0; i < values.size(); ++i) sums[i] += values[i];
}

}  // namespace

Solver::Solver(Solution& solution, Settings settings, Warnings& warnings)
    : solution_(solution),
      mesh_(solution.mesh),
      settings_(std::move(settings)),
      warnings_(warnings),
      caustics_(mesh_, settings_) {}

bool Solver::run(const Control& control) {
    while (stage_ != Stage::done) {
        if (control.should_stop()) {
            leave_rough();
            return false;
        }
        step();
        report(control);
    }
    return true;
}

void Solver::step() {
    switch (stage_) {
        case Stage::meshing:
            mesh_step();
            break;
        case Stage::caustics:
            caustics_.step();
            if (caustics_.done()) stage_ = Stage::direct;
            break;
        case Stage::direct:
            if (!measure_direct_step() || subdivide()) break;
            if (settings_.bounces < 2 || mesh_.vertices.empty())
                finish();
            else
                make_patches();
            break;
        case Stage::form_factors:
            form_factor_step();
            break;
        case Stage::exchange:
            exchange_step();
            break;
        case Stage::gathering:
            if (measure_direct_step() && measure_reflected_step() && !subdivide()) finish();
            break;
        case Stage::done:
            break;
    }
}

void Solver::mesh_step() {
    const bool changed = mesh_.refine([&](const Element& element) { return mesh_.is_too_large(element); });
    require_room(double(mesh_.leaf_count()), settings_.location);
    if (changed) return;
    base_leaves_ = mesh_.leaf_count();
    areas_ = mesh_.vertex_areas();
    stage_ = Stage::caustics;
}

bool Solver::measure_direct_step() {
    return extend(measurements.direct, mesh_.node_count(), settings_.light_samples, [&](uint32_t node) {
        return measure_direct(mesh_, node, ray_share(mesh_.vertices[node / 2], areas_[node / 2]), settings_);
    });
}

bool Solver::measure_reflected_step() {
    return extend(measurements.reflected, mesh_.node_count(), settings_.rays, [&](uint32_t node) {
        float share = ray_share(mesh_.vertices[node / 2], areas_[node / 2]);
        // Where the patch's own rays met nothing, as on the outside of a room, a few will do.
        if (node < patches_->of_node.size() && sees_nothing_[patches_->of_node[node]]) share = 1.f / 64;
        return measure_reflected(mesh_, node, share, settings_, source_irradiance_, patched_elements_);
    });
}

bool Solver::subdivide() {
    // Two bisections halve an edge. Reflected light is smooth, so it needs fewer.
    const bool gathering = stage_ == Stage::gathering;
    if (++rounds_ > (gathering ? settings_.subdivisions : 2 * settings_.subdivisions + 2)) return false;
    if (mesh_.leaf_count() >= std::min<size_t>(base_leaves_ + settings_.max_elements, most_elements)) {
        warnings_.add(
            "radiosity: subdivision stopped at 'max_elements', so some shadows are coarser than they should be");
        return false;
    }
    std::vector<Reading> light = caustics_.readings();
    light.resize(mesh_.node_count());
    for (size_t node = 0; node < light.size(); ++node)
        for (const Reading& part : {measurements.direct[node], gathering ? measurements.reflected[node] : Reading()})
            light[node] = {light[node].value + part.value, std::hypot(light[node].error, part.error)};
    if (!subdivide_by_contrast(mesh_, light, settings_)) return false;
    areas_ = mesh_.vertex_areas();
    return true;
}

void Solver::make_patches() {
    graph_.emplace(mesh_);
    patches_.emplace(mesh_, *graph_);
    patch_count_ = patches_->size();
    patched_elements_ = mesh_.elements.size();
    const bool full_matrix = settings_.method == Method::gauss_seidel;
    if (const uint32_t limit = full_matrix ? most_matrix_patches : most_patches; patch_count_ > limit)
        settings_.location.fail(
            fmt::format("radiosity: the scene has {} patches, and the limit is {}; lower 'resolution'{}", patch_count_,
                        limit, full_matrix ? " or use the progressive 'solver'" : ""));
    source_irradiance_ = pool_direct(*graph_, measurements.direct);
    add_to(source_irradiance_, pool_caustics(*graph_, caustics_.readings()));
    stage_ = Stage::form_factors;
}

void Solver::form_factor_step() {
    // Beyond this many patches they share a fixed number of rays.
    constexpr size_t fully_traced = 16384;
    const size_t full = 2 * size_t(settings_.rays);
    const auto rays = uint32_t(std::bit_floor(std::clamp(full * fully_traced / patch_count_, full / 16, full)));
    if (extend(system_.sources, patch_count_, rays,
               [&](uint32_t patch) { return trace_links(mesh_, *patches_, patch, rays, settings_.seed); }))
        start_exchange();
}

void Solver::start_exchange() {
    std::vector<Rgb> albedos(mesh_.node_count());
    parallel_chunks(mesh_.vertices.size(), 1024, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i)
            albedos[2 * i] = albedos[2 * i + 1] = Probe(mesh_, mesh_.vertices[i].site, 0).albedo();
    });
    system_.albedos = patches_->average(*graph_, albedos);
    system_.direct = patches_->average(*graph_, source_irradiance_);
    system_.areas = patches_->areas;
    patches_->pieces = std::vector<std::vector<Patches::Piece>>();
    for (const std::vector<Link>& sources : system_.sources) sees_nothing_.push_back(sources.empty());

    // The direct light and the gathering are a bounce each.
    if (settings_.bounces != UINT32_MAX)
        exchange_ = make_counted(std::move(system_), settings_.residual, settings_.bounces - 2);
    else if (settings_.method == Method::gauss_seidel)
        exchange_ = make_gauss_seidel(std::move(system_), settings_.residual);
    else
        exchange_ = make_progressive(std::move(system_), settings_.residual);
    stage_ = Stage::exchange;
}

void Solver::exchange_step() {
    if (!exchange_->done()) exchange_->step();
    residual_ = exchange_->residual();
    if (!exchange_->done()) return;
    if (!exchange_->converged() && settings_.bounces == UINT32_MAX)
        warnings_.add(
            fmt::format("radiosity: stopped with {:.2g} of the light unshot, which is above 'residual'; a "
                        "closed room that absorbs almost nothing does not settle",
                        residual_));
    reflected_by_patches_ = spread_patches();
    add_to(source_irradiance_, reflected_by_patches_);
    exchange_.reset();
    graph_.reset();
    rounds_ = 0;
    stage_ = Stage::gathering;
}

std::vector<Rgb> Solver::spread_patches() const {
    std::vector<Reading> reflected;
    reflected.reserve(patches_->of_node.size());
    for (const uint32_t patch : patches_->of_node)
        reflected.push_back({exchange_->reflected[patch], mean(exchange_->reflected[patch])});
    return graph_->smooth(std::move(reflected), std::vector<uint8_t>(patches_->of_node.size(), 4));
}

void Solver::finish() {
    const NodeGraph graph(mesh_);
    solution_.caustics = pool_caustics(graph, caustics_.readings());
    solution_.irradiance = pool_direct(graph, measurements.direct);
    add_to(solution_.irradiance, solution_.caustics);
    if (stage_ == Stage::gathering) add_to(solution_.irradiance, pool_reflected(graph, measurements.reflected, mesh_));
    solution_.rough = false;
    solution_.ambient = Rgb(0);
    solution_.element_count = SIZE_MAX;
    stage_ = Stage::done;
}

void Solver::leave_rough() {
    if (stage_ == Stage::gathering) {
        solution_.irradiance = reflected_by_patches_;
        solution_.ambient = Rgb(0);
    } else {
        const Ambient ambient = Ambient::estimate(mesh_, settings_);
        if (exchange_) solution_.irradiance = spread_patches();
        solution_.ambient = ambient.from(exchange_ ? exchange_->mean_unshot() : ambient.mean_direct);
    }
    solution_.element_count = patched_elements_;
}

void Solver::report(const Control& control) const {
    const auto share = [](size_t done, size_t all) { return std::min(double(done) / double(all + 1), 1.0); };
    if (stage_ <= Stage::caustics) control.report("meshing", 0);
    if (stage_ == Stage::direct) control.report("direct light", share(measurements.direct.size(), mesh_.node_count()));
    if (stage_ == Stage::form_factors) control.report("form factors", share(system_.sources.size(), patch_count_));
    if (stage_ == Stage::exchange) control.report("shooting", 1 - std::min(exchange_->residual(), 1.f));
    if (stage_ == Stage::gathering)
        control.report("gathering", share(measurements.reflected.size(), mesh_.node_count()));
}

}  // namespace kaustik::radiosity
