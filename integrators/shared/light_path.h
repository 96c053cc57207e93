#pragma once

#include <optional>

#include "renderer/render/transport/path.h"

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

/// Empties a chunk's vector and holds it while it is filled again. In its own place it shares a cache line with its
/// neighbours, which other threads fill.
template <class Item>
class Refill {
public:
    explicit Refill(std::vector<Item>& chunk) : items(std::move(chunk)), chunk_(chunk) { items.clear(); }
    Refill(const Refill&) = delete;
    Refill& operator=(const Refill&) = delete;
    ~Refill() { chunk_ = std::move(items); }

    std::vector<Item> items;

private:
    std::vector<Item>& chunk_;
};

}  // namespace kaustik
