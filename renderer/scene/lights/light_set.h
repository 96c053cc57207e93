#pragma once

#include <memory>
#include <vector>

#include "renderer/scene/lights/distant_light.h"
#include "renderer/scene/lights/light_tree.h"

namespace kaustik {

class SkyMap;
struct Surfaces;

struct LightChoice {
    const Light* light = nullptr;
    float probability = 0;
};

/// All lights of a scene, emitting shapes included, and the ways to pick one.
class LightSet {
public:
    LightSet() = default;
    /// `bounds` and `focus` are as for `DistantLight::surround`. Lights with no power are left out.
    LightSet(std::vector<std::unique_ptr<Light>> lights, const Surfaces& surfaces, const FlushFaces& flush,
             const Ball& bounds, const Ball& focus);

    /// For lighting a receiver. The light is null if none can reach it.
    LightChoice pick(const Receiver& receiver, float u) const;
    float probability(const Receiver& receiver, const Light& light) const;

    /// `pick` is in two steps: this share of its numbers goes to the distant lights, and the rest to the tree.
    float distant_share() const { return distant_share_; }
    const LightTree& tree() const { return tree_; }

    /// For starting a path.
    LightChoice pick_by_power(float u) const;
    float probability_by_power(const Light& light) const { return by_power_.probability(light.index); }

    /// The light that a hit on an emitting surface belongs to; null if it has no power.
    const Light* light_at(const Hit& hit) const;

    const std::vector<std::unique_ptr<Light>>& all() const { return lights_; }
    const std::vector<const DistantLight*>& distant() const { return distant_; }
    /// The first, if there is any.
    const SkyMap* sky_map() const { return sky_map_; }

private:
    void add_emitters(const Surfaces& surfaces);
    /// It shares the group of the light before it if that is one of those from `first_of_group` on.
    void add(std::unique_ptr<Light> light, size_t first_of_group = SIZE_MAX, uint32_t primitive = 0);

    std::vector<std::unique_ptr<Light>> lights_;  // emitting shapes, then other local lights, then distant ones
    std::vector<const DistantLight*> distant_;
    const SkyMap* sky_map_ = nullptr;
    std::vector<uint32_t> first_of_instance_;  // and one past the last
    std::vector<uint32_t> primitives_;         // the first that each light covers
    LightTree tree_;
    Distribution by_power_, among_distant_;
    float distant_share_ = 0;
};

}  // namespace kaustik
