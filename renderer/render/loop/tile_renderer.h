#pragma once

#include "renderer/render/loop/rare_light.h"

namespace kaustik {

/// Takes a tile's samples: in batches through the integrator, onto the film.
class TileRenderer {
public:
    TileRenderer(const Scene& scene, const Integrator& integrator, const RenderSettings& settings);

    /// Called once the integrator is prepared, and before it learns.
    void look_for_rare_light();

    struct Tally {
        uint64_t samples = 0, not_finite = 0;
        bool stopped = false;
    };

    /// Brings each pixel up to `count` samples, unless it meets the noise target first. `pass` is null for an
    /// integrator that has none. `control` is asked after each batch.
    Tally render(const Window& tile, uint32_t count, const Pass* pass, Film& film, const Control& control) const;

private:
    /// How many samples the pixel should have before it is looked at again.
    uint32_t next_goal(const Film& film, size_t pixel, uint32_t count) const;
    bool is_clean(const Film& film, int x, int y) const;
    /// Returns how many of the samples were not finite.
    uint64_t take(const SampleBatch& batch, std::vector<SampleResult>& results, Film& film) const;

    const Integrator& integrator_;
    const RenderSettings& settings_;
    PixelSampler camera_;
    RareLight rare_light_;
};

}  // namespace kaustik
