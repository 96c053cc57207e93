#include "renderer/render/loop/render_settings.h"

#include "materials/base/errors/limits.h"
#include "materials/base/parameters/parameters.h"

namespace kaustik {

const Declaration& sampler_declaration() {
    static const Declaration declaration{
        "sampler",
        "How many samples to take, and where.",
        {optional("type", types::one_of({"sobol", "independent", "jittered", "grid", "rotated_grid"}), "sobol",
                  "The pattern. The grids place samples in the pixel, and are jittered for all else."),
         optional("spp", types::integer(1, limits::samples_per_pixel), {},
                  "Samples per pixel; by default 64, and no limit if 'seconds' is given."),
         optional("seconds", types::positive(1e9), {}, "A time limit, loading included."),
         optional("seed", types::integer(0, 0x1p53), 0, "Picks other noise."),
         optional("strata", types::integer(1, 1024), 4,
                  "The side of the jittered and grid patterns; 'spp' is best a multiple of its square."),
         optional("noise_target", types::positive(), {},
                  "Stops sampling a pixel when its estimated relative error falls below this."),
         optional("min_spp", types::integer(2, limits::samples_per_pixel), 32,
                  "Samples that each pixel gets before 'noise_target' applies.")}};
    return declaration;
}

RenderSettings read_render_settings(const Parameters& film, const Parameters& sampler) {
    constexpr uint32_t usual_spp = 64;  // not the key's default, since writing it out would cap a timed render
    RenderSettings settings{.film = read_film(film),
                            .sampler = {sampler.choice<SamplerKind>("type"), uint32_t(sampler.integer("strata")),
                                        uint64_t(sampler.integer("seed"))},
                            .spp = sampler.has("spp") ? uint32_t(sampler.integer("spp")) : usual_spp,
                            .min_spp = uint32_t(sampler.integer("min_spp"))};
    if (sampler.has("seconds")) {
        settings.seconds = sampler["seconds"].number();
        if (!sampler.has("spp")) settings.spp = limits::samples_per_pixel;
    }
    if (sampler.has("noise_target")) settings.noise_target = sampler.number("noise_target");
    return settings;
}

}  // namespace kaustik
