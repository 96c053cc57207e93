#pragma once

#include "accel/math/wide_records.h"
#include "materials/base/colour/wide_colour.h"
#include "renderer/sampling/sampler.h"
#include "renderer/scene/lights/light_set.h"
#include "renderer/scene/lights/plain_lamps.h"
#include "renderer/scene/lights/sky_map.h"

namespace kaustik::wide::KAUSTIK_ISA {

using Receivers = ReceiverOf<Floats>;
using LightSamples = LightSampleOf<Floats>;

/// A light for each lane, and a sample of it.
struct PickedLights {
    LightSamples arriving;  // its pdf includes the chance of the pick, and is 0 in lanes that have nothing
    Mask distant, singular;
    Mask unlit;  // it is from `SkyMap::draw_unlit`
};

/// The twin of `LightSet::pick`. A lane that has no light has no probability.
inline LightTree::ChoiceOf<Floats> pick_lights(const LightSet& lights, const Receivers& receiver, Floats u,
                                               Mask wanted) {
    const float share = lights.distant_share();
    const Mask distant = u < share;
    const Mask one_by_one =
        wanted && select(distant, Mask(lights.distant().size() > 1), Mask(!lights.tree().has_few()));
    LightTree::ChoiceOf<Floats> choice;
    if (any_lane(wanted && !distant && !one_by_one)) {
        choice = lights.tree().pick_among_few(receiver, share > 0 ? 2 * u - 1 : u);
        choice.probability *= 1 - share;
    }
    if (share > 0) choice = select_records(distant, {lights.distant()[0]->index, share}, choice);
    if (any_lane(one_by_one)) {
        const Staged<ReceiverOf> receivers(receiver);
        const auto numbers = u.lanes();
        const auto pick = [&](size_t lane) {
            const LightChoice one = lights.pick(receivers[lane], numbers[lane]);
            return LightTree::Choice{one.light ? one.light->index : 0, one.probability};
        };
        choice = select_records(one_by_one, gather<LightTree::ChoiceOf>(one_by_one, pick), choice);
    }
    return {choice.light, select(wanted, choice.probability, 0)};
}

/// Samples the lights that were chosen: plain lamps together, and the others one by one.
[[gnu::noinline]] inline PickedLights sample_lights(const LightSet& lights, const LightTree::ChoiceOf<Floats>& choice,
                                                    const Receivers& receiver, const Vec2s& u) {
    const Mask chosen = choice.probability > 0;
    const auto indices = choice.light.lanes();
    const auto light_in = [&](size_t lane) -> const Light& { return *lights.all()[indices[lane]]; };
    PickedLights picked{{{Vec3s(0)}, Vec3s(0)}, false, false, false};
    if (no_lane(chosen)) return picked;

    // Often all lanes have the same light, and nothing need be gathered.
    const size_t first = std::countr_zero(chosen.bits());
    const bool alike = no_lane(chosen && choice.light != indices[first]);
    uint32_t kinds[std::variant_size_v<decltype(Light::plain)>]{};
    if (alike)
        kinds[light_in(first).plain.index()] = chosen.bits();
    else
        each_lane(chosen, [&](size_t lane) { kinds[light_in(lane).plain.index()] |= 1u << lane; });
    const auto lamps = [&]<template <class> class Lamp>(Mask lanes) {
        const auto lamp_in = [&](size_t lane) -> const Lamp<float>& {
            return *std::get<const Lamp<float>*>(light_in(lane).plain);
        };
        return alike ? broadcast(lamp_in(first)) : gather<Lamp>(lanes, lamp_in);
    };

    Mask others = Mask::from_bits(kinds[0]);
    if (kinds[1]) picked.arriving = lamps.operator()<PolygonLampOf>(Mask::from_bits(kinds[1])).sample(receiver, u);
    if (const Mask lanes = Mask::from_bits(kinds[2]); any_lane(lanes)) {
        const BallLampOf<Floats> balls = lamps.operator()<BallLampOf>(lanes);
        picked.arriving = select_records(lanes, balls.sample(receiver, u), picked.arriving);
        others = others || (lanes && !balls.is_clear_of(receiver.position));
    }
    if (const SkyMap* sky = lights.sky_map()) picked.distant = picked.unlit = chosen && choice.light == sky->index;
    if (any_lane(picked.unlit)) {
        picked.arriving = select_records(picked.unlit, lights.sky_map()->draw_unlit(select(picked.unlit, u, Vec2s(-1))),
                                         picked.arriving);
        others = others && !picked.unlit;
    }
    if (any_lane(others)) {
        const Staged<ReceiverOf> receivers(receiver);
        const auto xs = u.x.lanes(), ys = u.y.lanes();
        uint32_t distant = 0, singular = 0;
        const auto sample = [&](size_t lane) {
            const Light& light = light_in(lane);
            const Vec2 numbers(xs[lane], ys[lane]);
            distant |= uint32_t(light.distant) << lane;
            singular |= uint32_t(light.singular) << lane;
            return light.sample(receivers[lane], numbers);
        };
        const LightSamples arriving = select_records(others, gather<LightSampleOf>(others, sample), picked.arriving);
        picked = {arriving, picked.distant || Mask::from_bits(distant), Mask::from_bits(singular), picked.unlit};
    }
    picked.arriving.pdf = select(chosen && !picked.arriving.failed(), picked.arriving.pdf * choice.probability, 0);
    return picked;
}

template <class Real>
struct DistantSight {
    RgbOf<Real> radiance;
    Real pdf;  // of sampling that direction
};

/// What rays that leave the scene see of a light.
inline DistantSight<Floats> sight_of_distant(const LightSet& lights, const DistantLight& light, const Receivers& from,
                                             const Vec3s& direction) {
    if (const SkyMap* sky = lights.sky_map(); &light == sky)
        return {sky->radiance_from(direction), sky->pdf_of(direction)};
    const Staged<ReceiverOf> receivers(from);
    const Staged<Imath::Vec3> directions(direction);
    return gather<DistantSight>([&](size_t lane) {
        const Rgb radiance = light.radiance(directions[lane]);
        return DistantSight<float>{radiance,
                                   kaustik::is_black(radiance) ? 0 : light.pdf(receivers[lane], {}, directions[lane])};
    });
}

}  // namespace kaustik::wide::KAUSTIK_ISA
