#pragma once

#include <optional>

#include "renderer/transport/path.h"

namespace kaustik {

/// A path that has just left a light.
struct LightPath {
    const Light* light;
    float pick_probability;
    Anchor origin;
    Rgb power;  // were it the only path; `path.throughput` scales it
    Path path;

    /// Picks a light by power. With an `aim`, only light that goes toward it is sampled.
    static std::optional<LightPath> start(const Scene& scene, Sampler& sampler, const Moment& moment,
                                          const Aim* aim = nullptr);

    /// Samples the vertex's BSDF and plays roulette so that power stays about even. Returns the sample if it goes on.
    std::optional<BsdfSample> bounce(const Vertex& vertex, Sampler& sampler);
};

/// The chance that a path stops at this point of a cut-out. Light that lands stands also for the light that passed.
float opacity_at(const Scene& scene, const Vertex& vertex);

/// Light paths are traced in chunks of this many, whose results are joined in order.
inline constexpr size_t light_paths_per_chunk = 256;

}  // namespace kaustik
