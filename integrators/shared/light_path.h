#pragma once

#include <bit>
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

    /// Into how many the path should split at a vertex, which is more than 1 only on tilted normals. Without that,
    /// their gains would pile up into a few paths that carry much of the light.
    int branches_at(const Vertex& vertex) const;
    /// Calls `follow(LightPath&, Sampler&)` for each of so many copies, which share the throughput.
    template <class Follow>
    void split(int branches, Sampler& sampler, const Follow& follow) const {
        const SamplerSettings fresh{.seed = std::bit_cast<uint32_t>(sampler.aside())};
        for (int i = 0; i < branches; ++i) {
            LightPath branch = *this;
            branch.path.throughput /= float(branches);
            Sampler own(fresh, Stream::light_path, 0, i);
            follow(branch, own);
        }
    }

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
