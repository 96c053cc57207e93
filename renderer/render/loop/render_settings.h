#pragma once

#include <optional>

#include "renderer/render/film/film_settings.h"
#include "renderer/sampling/sampler.h"

namespace kaustik {

/// One of several renders that take turns with the samples, whatever their total.
struct Shard {
    static constexpr uint32_t most = 1'000'000;

    uint32_t index = 0, count = 1;

    /// Its n-th sample's index in the whole render.
    uint32_t sample(uint32_t n) const { return n * count + index; }
    uint32_t share_of(uint32_t total) const { return (total + count - 1 - index) / count; }
};

struct RenderSettings {
    FilmSettings film;
    SamplerSettings sampler;
    uint32_t spp = 0;               // of all shards together
    std::optional<double> seconds;  // the scene's time limit, which callers turn into `Control::deadline`
    float noise_target = 0;         // 0 samples all pixels alike
    uint32_t min_spp = 0;
    Shard shard;
};

const Declaration& sampler_declaration();
RenderSettings read_render_settings(const Parameters& film, const Parameters& sampler);

}  // namespace kaustik
