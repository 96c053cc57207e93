#pragma once

#include "renderer/film/film.h"
#include "renderer/loop/pixel_sampler.h"

namespace kaustik {

class TileIntegrator;

/// Takes a pixel's samples: through the integrator, onto the film.
class PixelRenderer {
public:
    PixelRenderer(const Scene& scene, const Integrator& integrator, const RenderSettings& settings);

    struct Tally {
        uint64_t samples = 0, not_finite = 0;
    };

    /// Brings the pixel up to `count` samples, unless it meets the noise target first. `pass` is null for an integrator
    /// that has none.
    void render(int x, int y, uint32_t count, const Pass* pass, Film& film, Tally& tally) const;
    /// The same for all pixels of a tile, which are at most one sample short.
    void paint(const TileIntegrator& painter, const Window& tile, uint32_t count, Film& film, Tally& tally) const;

private:
    bool is_clean(const Film& film, size_t pixel) const;
    FirstSurface first_surface(Path path, Sampler sampler) const;
    uint32_t object_on(Path path) const;

    const Scene& scene_;
    const Integrator& integrator_;
    const RenderSettings& settings_;
    PixelSampler samples_;
};

}  // namespace kaustik
