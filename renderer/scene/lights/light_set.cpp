#include "renderer/scene/lights/light_set.h"

#include "renderer/scene/lights/area_light.h"
#include "renderer/scene/lights/sky_map.h"

namespace kaustik {

LightSet::LightSet(std::vector<std::unique_ptr<Light>> lights, const Surfaces& surfaces, const FlushFaces& flush,
                   const Ball& bounds, const Ball& focus) {
    add_emitters(surfaces);
    for (std::unique_ptr<Light>& light : lights)
        if (!light->distant) add(std::move(light));
    std::vector<LightBounds> local;
    local.reserve(lights_.size());
    for (const auto& light : lights_) {
        light->settle_among(flush);
        local.push_back(light->bounds());
    }
    tree_ = LightTree(local);

    std::vector<float> weights;
    for (std::unique_ptr<Light>& light : lights) {
        if (!light) continue;
        auto& distant = static_cast<DistantLight&>(*light);
        distant.surround(bounds, focus, surfaces.world);
        if (!(distant.power() > 0)) continue;
        distant_.push_back(&distant);
        if (!sky_map_) sky_map_ = dynamic_cast<const SkyMap*>(&distant);
        // The root keeps a dim sky from being neglected in the sun's shadow.
        weights.push_back(std::sqrt(distant.fluence()));
        add(std::move(light));
    }
    among_distant_ = Distribution(weights);
    // What walls hide is unknown, so the two kinds get equal shares.
    distant_share_ = distant_.empty() ? 0 : local.empty() ? 1 : 0.5f;

    weights.clear();
    for (const auto& light : lights_) weights.push_back(light->power());
    by_power_ = Distribution(weights);
}

void LightSet::add(std::unique_ptr<Light> light, size_t first_of_group, uint32_t primitive) {
    if (!(light->power() > 0)) return;
    if (!lights_.empty()) light->group = lights_.back()->group + (lights_.size() > first_of_group ? 0 : 1);
    light->index = uint32_t(lights_.size());
    lights_.push_back(std::move(light));
    primitives_.push_back(primitive);
}

void LightSet::add_emitters(const Surfaces& surfaces) {
    for (uint32_t instance = 0; instance < surfaces.bindings.size(); ++instance) {
        const size_t first = first_of_instance_.emplace_back(uint32_t(lights_.size()));
        const std::span<const uint32_t> slots = surfaces.slots_of(instance);
        if (std::none_of(slots.begin(), slots.end(), [&](uint32_t slot) { return surfaces.finishes[slot].emits; }))
            continue;
        const Mesh* mesh = surfaces.world.geometry_of(instance).mesh.get();
        const bool moves = surfaces.world.instances[instance].motion != nullptr;
        if (!mesh) {
            for (uint32_t part = 0; part < surfaces.world.geometry_of(instance).primitive_count(); ++part)
                if (surfaces.finish(instance, part).emits) add(make_shape_light(surfaces, instance, part), first, part);
        } else if (surfaces.bindings[instance].parallelogram && !moves && !surfaces.finish(instance, 0).textured) {
            add(make_polygon_light(surfaces, instance, 0, true), first);
        } else {
            for (uint32_t triangle = 0; triangle < mesh->triangles.size(); ++triangle)
                if (surfaces.finish(instance, triangle).emits)
                    add(moves ? std::make_unique<AreaLight>(surfaces, instance, triangle)
                              : make_polygon_light(surfaces, instance, triangle, false),
                        first, triangle);
        }
    }
    first_of_instance_.push_back(uint32_t(lights_.size()));
}

LightChoice LightSet::pick(const Receiver& receiver, float u) const {
    if (u < distant_share_) {
        const Distribution::Choice choice = among_distant_.sample(u / distant_share_);
        return {distant_[choice.index], distant_share_ * choice.probability};
    }
    const LightTree::Choice choice = tree_.pick(receiver, distant_share_ > 0 ? 2 * u - 1 : u);
    if (!(choice.probability > 0)) return {};
    return {lights_[choice.light].get(), (1 - distant_share_) * choice.probability};
}

float LightSet::probability(const Receiver& receiver, const Light& light) const {
    if (light.distant) return distant_share_ * among_distant_.probability(light.index - distant_[0]->index);
    return (1 - distant_share_) * tree_.probability(receiver, light.index);
}

LightChoice LightSet::pick_by_power(float u) const {
    if (lights_.empty()) return {};
    const Distribution::Choice choice = by_power_.sample(u);
    return {lights_[choice.index].get(), choice.probability};
}

const Light* LightSet::light_at(const Hit& hit) const {
    const auto first = primitives_.begin() + first_of_instance_[hit.instance];
    const auto after =
        std::upper_bound(first, primitives_.begin() + first_of_instance_[hit.instance + 1], hit.primitive);
    return after == first ? nullptr : lights_[after - 1 - primitives_.begin()].get();
}

}  // namespace kaustik
