#include "integrators/raster/lamps.h"

#include "renderer/scene/lights/area_light.h"

namespace kaustik::raster {

LampMaker::LampMaker(const Stage& stage, const Sky& sky, int shadow_side)
    : stage_(stage), sky_(sky), shadow_side_(shadow_side) {
    const Scene& scene = stage.scene;
    for (uint32_t instance = 0; instance < stage.world.instances.size(); ++instance) {
        const std::span<const uint32_t> slots = scene.surfaces.slots_of(instance);
        if (std::none_of(slots.begin(), slots.end(),
                         [&](uint32_t slot) { return scene.surfaces.finishes[slot].emits; }))
            continue;
        std::vector<const Light*> lights;
        for (uint32_t primitive = 0; primitive < stage.world.geometry_of(instance).primitive_count(); ++primitive) {
            const Light* light = scene.lights.light_at({0, 0, 0, primitive, instance});
            if (light && (lights.empty() || lights.back() != light)) lights.push_back(light);
        }
        if (!lights.empty()) add_emitters(std::move(lights), instance, 4);
    }
    spots_each_ = uint32_t(std::clamp<size_t>(most_lamps / std::max<size_t>(sources_.size(), 1), 4, 13));
    for (const auto& light : scene.lights.all())
        if (light->singular && !light->distant) sources_.push_back({{light.get()}});

    std::vector<float> totals;
    for (Source& source : sources_) {
        std::vector<float> powers;
        powers.reserve(source.lights.size());
        for (const Light* light : source.lights) powers.push_back(light->power());
        source.powers = Distribution(powers);
        totals.push_back(float(source.powers.total()));
    }
    powers_ = Distribution(totals);
}

/// One mesh may hold several lamps, which cannot share a shadow map. It is split where there is a gap between them.
void LampMaker::add_emitters(std::vector<const Light*> lights, uint32_t instance, int splits_left) {
    std::vector<std::pair<Box3, const Light*>> placed;
    Box3 whole;
    for (const Light* light : lights) whole.extendBy(placed.emplace_back(light->bounds().box, light).first);
    for (int axis = 0; axis < 3 && splits_left > 0; ++axis) {
        std::stable_sort(placed.begin(), placed.end(),
                         [&](const auto& a, const auto& b) { return a.first.min[axis] < b.first.min[axis]; });
        float reached = placed[0].first.max[axis];
        for (size_t i = 1; i < placed.size(); reached = std::max(reached, placed[i++].first.max[axis])) {
            if (placed[i].first.min[axis] - reached <= 0.1f * max_component(whole.size())) continue;
            std::vector<const Light*> halves[2];
            for (size_t k = 0; k < placed.size(); ++k) halves[k >= i].push_back(placed[k].second);
            for (std::vector<const Light*>& half : halves) add_emitters(std::move(half), instance, splits_left - 1);
            return;
        }
    }
    sources_.push_back({.lights = std::move(lights), .instance = instance});
}

std::shared_ptr<const ShadowMap> LampMaker::shadows(const Light* fixed, const std::function<ShadowMap()>& draw) {
    if (shadow_side_ == 0) return {};
    if (!fixed || stage_.scene.features.motion || (sources_.size() > most_lamps && !fixed->distant))
        return std::make_shared<ShadowMap>(draw());
    std::shared_ptr<const ShadowMap>& map = kept_[fixed];
    if (!map) map = std::make_shared<ShadowMap>(draw());
    return map;
}

Lamp LampMaker::parallel_lamp(const Light* fixed, const Vec3& toward, const Rgb& irradiance, float time) {
    return {.toward = toward, .strength = irradiance, .shadows = shadows(fixed, [&] {
                                                          return ShadowMap::along(stage_, -toward, shadow_side_, time);
                                                      })};
}

Lamp LampMaker::local_lamp(const Source& source, float weight, const Sample4& u, float time) {
    Lamp lamp{.point = source.lights[0]->singular ? source.lights[0] : nullptr, .strength = Rgb(weight)};
    const auto wrapped = [](float x) { return std::min(x - std::floor(x), below_one); };
    for (uint32_t i = 0; i < spots_each_ && !lamp.point; ++i) {
        const Vec2 place = fibonacci_point(i, spots_each_) + Vec2(u.xy.x - 0.5f, (u.xy.y - 0.5f) / float(spots_each_));
        const Distribution::Choice choice = source.powers.sample(wrapped(place.y));
        const Light& light = *source.lights[choice.index];
        const EmissionSample sample = light.emit({wrapped(place.x), choice.remainder}, Vec2(0.5f), time, nullptr);
        const float share = (light.two_sided ? 0.5f : 1) / (choice.probability * float(spots_each_));
        const float area_over_pi = inv_pi * inv_pi / light.emit_pdf(sample.point, sample.point.normal);
        lamp.spots.push_back({sample.point.position, sample.point.normal, sample.power * (weight * share * inv_pi),
                              area_over_pi * share / 4});
        if (light.two_sided) lamp.spots.emplace_back(lamp.spots.back()).normal.negate();
    }
    const Distribution::Choice choice = source.powers.sample(u.z);
    const Vec3 eye = source.lights[choice.index]->emit(u.xy, Vec2(0.5f), time, nullptr).point.position;
    lamp.shadows = shadows(lamp.point, [&] {
        return ShadowMap::around(stage_, lamp.point ? lamp.point->bounds().box.center() : eye, shadow_side_, time,
                                 source.instance);
    });
    return lamp;
}

std::vector<Lamp> LampMaker::make(const Sample4& u, float time) {
    std::vector<Lamp> lamps;
    std::map<size_t, float> chosen;
    for (size_t i = 0; i < std::min(sources_.size(), most_lamps); ++i) {
        const Distribution::Choice choice = powers_.sample(std::min((float(i) + u.w) / most_lamps, below_one));
        if (sources_.size() > most_lamps)
            chosen[choice.index] += 1 / (choice.probability * most_lamps);
        else
            chosen[i] = 1;
    }
    lamps.reserve(chosen.size());
    for (const auto& [index, weight] : chosen) lamps.push_back(local_lamp(sources_[index], weight, u, time));
    for (const DistantLight* light : stage_.scene.lights.distant()) {
        if (!light->singular) continue;
        const LightSample sample = light->sample({Vec3(0)}, Vec2(0.5f));
        lamps.push_back(parallel_lamp(light, sample.direction, sample.radiance, time));
    }
    for (const Sky::Sun& sun : sky_.suns()) {
        const uint32_t index = sun.brightness.sample(std::min(2 * std::abs(u.z - 0.5f), below_one)).index;
        lamps.push_back(parallel_lamp(nullptr, sun.directions[index], sun.irradiance, time));
    }
    return lamps;
}

}  // namespace kaustik::raster
