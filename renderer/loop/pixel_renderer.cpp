#include "renderer/loop/pixel_renderer.h"

#include "renderer/film/splats.h"
#include "renderer/loop/tile_integrator.h"

namespace kaustik {

PixelRenderer::PixelRenderer(const Scene& scene, const Integrator& integrator, const RenderSettings& settings)
    : scene_(scene), integrator_(integrator), settings_(settings), samples_(scene, settings) {}

void PixelRenderer::render(int x, int y, uint32_t count, const Pass* pass, Film& film, Tally& tally) const {
    const size_t pixel = settings_.film.window.index(x, y);
    const bool needs_geometry = settings_.film.needs_geometry();
    const uint32_t object = needs_geometry ? object_on(samples_.central_path(x, y)) : 0;
    for (uint32_t n = film.count(pixel); n < count && !is_clean(film, pixel); ++n) {
        PixelSample sample = samples_.start(x, y, settings_.shard.sample(n), pass);
        if (needs_geometry) film.add_geometry(pixel, first_surface(sample.path, sample.sampler), object);
        const Rgb splats = pass && pass->splats ? pass->splats->at(pixel) : Rgb(0);
        tally.not_finite += !film.add(pixel, integrator_.radiance(sample), sample.filter_weight, splats);
        ++tally.samples;
    }
}

void PixelRenderer::paint(const TileIntegrator& painter, const Window& tile, uint32_t count, Film& film,
                          Tally& tally) const {
    const PaintedTile painted = painter.paint(tile);
    for (int y = tile.top; y < tile.top + tile.height; ++y)
        for (int x = tile.left; x < tile.left + tile.width; ++x) {
            const size_t pixel = settings_.film.window.index(x, y), i = tile.index(x, y);
            if (film.count(pixel) >= count || is_clean(film, pixel)) continue;
            if (!painted.surfaces.empty()) film.add_geometry(pixel, painted.surfaces[i], painted.objects[i]);
            tally.not_finite += !film.add(pixel, painted.radiance[i], painted.filter_weight, Rgb(0));
            ++tally.samples;
        }
}

/// Judged from the pixel's own sums at fixed counts, so that crops and resumed renders decide alike.
bool PixelRenderer::is_clean(const Film& film, size_t pixel) const {
    constexpr uint32_t interval = 16;
    if (settings_.noise_target == 0) return false;
    const uint32_t count = film.count(pixel);
    if (count < settings_.min_spp || count % interval != 0) return false;
    const Rgb colour = film.colour(pixel);
    return mean(film.variance(pixel) / (colour * colour + Rgb(0.01f))) < square(settings_.noise_target);
}

FirstSurface PixelRenderer::first_surface(Path path, Sampler sampler) const {
    Vertex vertex;
    if (!path.advance_to_surface(sampler, vertex)) return {};
    return {true, vertex.bsdf.scattering.albedo().total, vertex.facing_normal(), vertex.point.position,
            vertex.distance};
}

uint32_t PixelRenderer::object_on(Path path) const {
    Sampler sampler({}, Stream::layers, 0, 0);
    Vertex vertex;
    return path.advance_to_surface(sampler, vertex) ? scene_.surfaces.bindings[vertex.hit.instance].object : 0;
}

}  // namespace kaustik
