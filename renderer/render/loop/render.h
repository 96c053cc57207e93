#pragma once

#include "renderer/render/film/splats.h"
#include "renderer/render/loop/tile_renderer.h"

namespace kaustik {

/// A picture in the making: passes over tiles, in parallel. It can be stopped and continued any number of times, and
/// ends with the same bytes.
class Render {
public:
    /// All three must outlive it.
    Render(const Scene& scene, Integrator& integrator, const RenderSettings& settings);

    enum class Outcome { complete, out_of_time, interrupted };

    /// Continues until each pixel has its share of `spp` samples, by default the settings', or until `control` stops
    /// it. The deadline waits for every pixel to have one sample. Progress is reported while the film is at rest.
    Outcome run(const Control& control = {}, std::optional<uint32_t> spp = {});

    const Film& film() const { return film_; }
    /// The samples that every pixel has, unless it met the noise target with fewer.
    uint32_t passes() const { return passes_; }
    /// Whether the samples come from a preparation that was cut short. They are dropped if the render continues.
    bool provisional() const { return provisional_; }
    uint64_t samples_not_finite() const { return not_finite_; }

    /// For a checkpoint: takes the sums and passes of an earlier render of the same scene and settings.
    void resume(std::span<const double> sums, uint32_t passes);

private:
    void prepare(const Control& control);
    uint32_t step_size(uint32_t remaining, const Control& control) const;
    /// Returns false if it was stopped before every pixel had `count` samples.
    bool step(uint32_t count, const Control& control);
    bool sweep_tiles(uint32_t count, const Pass* pass, const Control& control, uint64_t& samples);

    const Scene& scene_;
    Integrator& integrator_;
    const RenderSettings& settings_;
    TileRenderer tiles_;
    Film film_;
    std::optional<Splats> splats_;
    uint32_t passes_ = 0;
    bool prepared_ = false, provisional_ = false, all_clean_ = false;
    double seconds_per_pass_ = 0;
    uint64_t not_finite_ = 0;
};

}  // namespace kaustik
