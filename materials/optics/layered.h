#pragma once

#include <tuple>

#include "materials/optics/lobes.h"

namespace kaustik {

/// One term of a sum of scattering models, as seen from a given wo.
template <class Model, class Weight>
struct ScatteringLayer {
    Model model;
    Weight weight;  // float(const Vec3& wi); symmetric in wo and wi, which keeps the sum reciprocal
    float chance;   // of being sampled, relative to the other layers; 0 if the layer is absent
};

/// `share` is roughly how much light the weighted layer scatters. Faint layers are sampled more than in proportion,
/// since a faint gloss still shows bright lights.
template <class Model, class Weight>
ScatteringLayer<Model, Weight> layer(const Model& model, float share, const Weight& weight) {
    return {model, weight, safe_sqrt(share)};
}

inline float full_weight(const Vec3& /*wi*/) {
    return 1;
}

/// Completes a scattering model that has `lobes`, `albedo`, and `layers(wo)`, which returns a tuple of
/// `ScatteringLayer`.
template <class Stack>
struct Layered : Stack {
    BsdfEval eval(const Vec3& wo, const Vec3& wi) const { return eval_all(Stack::layers(wo), wo, wi); }

    BsdfSample sample(const Vec3& wo, const Vec2& u, float u_lobe) const {
        const auto all = Stack::layers(wo);
        const float total = total_chance(all);
        float rest = u_lobe * total;
        BsdfSample result;
        each_present(all, [&](const auto& part) {
            if (rest >= 0 && rest < part.chance) {
                result = part.model.sample(wo, u, std::min(rest / part.chance, below_one));
                if (result.specular()) result.weight *= part.weight(result.direction) * total / part.chance;
            }
            rest -= part.chance;
        });
        if (result.pdf == 0) return result;
        const BsdfEval sum = eval_all(all, wo, result.direction);
        result.weight = sum.pdf > 0 ? sum.value / sum.pdf : Rgb(0);
        result.pdf = sum.pdf;
        return result;
    }

    SpecularPair specular(const Vec3& wo) const {
        SpecularPair sum;
        each_present(Stack::layers(wo), [&](const auto& part) {
            SpecularPair pair = part.model.specular(wo);
            for (size_t i = 0; i < pair.size(); ++i) {
                if (pair[i].failed()) continue;
                pair[i].weight = sum[i].weight + pair[i].weight * part.weight(pair[i].direction);
                sum[i] = pair[i];
            }
        });
        return sum;
    }

private:
    template <class Layers, class Visit>
    static void each_present(const Layers& all, const Visit& visit) {
        std::apply([&](const auto&... part) { ((part.chance > 0 ? visit(part) : void()), ...); }, all);
    }

    template <class Layers>
    static float total_chance(const Layers& all) {
        return std::apply([](const auto&... part) { return (... + part.chance); }, all);
    }

    template <class Layers>
    static BsdfEval eval_all(const Layers& all, const Vec3& wo, const Vec3& wi) {
        const float total = total_chance(all);
        BsdfEval sum;
        each_present(all, [&](const auto& part) {
            const BsdfEval term = part.model.eval(wo, wi);
            if (term.pdf == 0) return;
            sum.value += term.value * part.weight(wi);
            sum.pdf += term.pdf * part.chance / total;
        });
        return sum;
    }
};

}  // namespace kaustik
