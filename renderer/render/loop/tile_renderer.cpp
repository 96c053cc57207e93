#include "renderer/render/loop/tile_renderer.h"

#include "renderer/render/film/splats.h"

namespace kaustik {
namespace {

/// A pixel's noise is judged at multiples of this count, so that crops and resumed renders decide alike.
constexpr uint32_t judging_interval = 16;

}  // namespace

TileRenderer::TileRenderer(const Scene& scene, const Integrator& integrator, const RenderSettings& settings)
    : integrator_(integrator), settings_(settings), camera_(scene, settings) {}

void TileRenderer::look_for_rare_light() {
    if (settings_.noise_target > 0 && integrator_.finds_light_by_chance)
        rare_light_ = RareLight(integrator_, camera_, settings_.film);
}

TileRenderer::Tally TileRenderer::render(const Window& tile, uint32_t count, const Pass* pass, Film& film,
                                         const Control& control) const {
    Tally tally;
    // They are kept from tile to tile, since fresh memory is slow to touch.
    thread_local std::vector<SampleRequest> kept_requests;
    thread_local std::vector<SampleResult> kept_results;
    std::vector<SampleRequest> requests = std::move(kept_requests);
    std::vector<SampleResult> results = std::move(kept_results);
    const auto take_requested = [&] {
        tally.not_finite += take({tile, requests, camera_, pass, settings_.film.needs_geometry()}, results, film);
        tally.samples += requests.size();
        tally.stopped = control.should_stop();
        requests.clear();
    };
    for (bool unfinished = true; unfinished && !tally.stopped;) {
        unfinished = false;
        for (int y = tile.top; y < tile.top + tile.height; ++y)
            for (int x = tile.left; x < tile.left + tile.width; ++x) {
                const size_t pixel = settings_.film.window.index(x, y);
                if (is_clean(film, x, y)) continue;
                const uint32_t goal = next_goal(film, pixel, count);
                unfinished |= goal < count;
                for (uint32_t n = film.count(pixel); n < goal; ++n)
                    requests.push_back({x, y, settings_.shard.sample(n)});
                if (integrator_.whole_tile_side == 0 && requests.size() >= integrator_.batch_size) take_requested();
                if (tally.stopped) return tally;
            }
        if (!requests.empty()) take_requested();
    }
    kept_requests = std::move(requests);
    kept_results = std::move(results);
    return tally;
}

uint32_t TileRenderer::next_goal(const Film& film, size_t pixel, uint32_t count) const {
    if (settings_.noise_target == 0) return count;
    return std::min(count, (film.count(pixel) / judging_interval + 1) * judging_interval);
}

bool TileRenderer::is_clean(const Film& film, int x, int y) const {
    if (settings_.noise_target == 0) return false;
    const size_t pixel = settings_.film.window.index(x, y);
    const uint32_t count = film.count(pixel);
    if (count < settings_.min_spp || count % judging_interval != 0) return false;
    const float seen = mean(film.variance(pixel) / noise_scale(film.colour(pixel)));
    return std::max(seen, rare_light_.variance_at(x, y) / float(count)) < square(settings_.noise_target);
}

uint64_t TileRenderer::take(const SampleBatch& batch, std::vector<SampleResult>& results, Film& film) const {
    results.assign(batch.requests.size(), {});
    integrator_.take_samples(batch, results);
    uint64_t not_finite = 0;
    for (size_t i = 0; i < results.size(); ++i) {
        const size_t pixel = settings_.film.window.index(batch.requests[i].x, batch.requests[i].y);
        if (batch.needs_geometry)
            film.add_geometry(pixel, results[i].surface, results[i].object, results[i].filter_weight);
        const Rgb splats = batch.pass && batch.pass->splats ? batch.pass->splats->at(pixel) : Rgb(0);
        not_finite += !film.add(pixel, results[i].radiance, results[i].filter_weight, splats);
    }
    return not_finite;
}

}  // namespace kaustik
