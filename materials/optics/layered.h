#pragma once

#include <tuple>

#include "materials/optics/lobes.h"

namespace kaustik {

/// One term of a sum of scattering models, as seen from a given wo.
template <class Model, class Weight, class Real>
struct ScatteringLayer {
    Model model;
    Weight weight;  // Real(wi); symmetric in wo and wi, which keeps the sum reciprocal
    Real chance;    // of being sampled, relative to the other layers; 0 if the layer is absent
};

/// `share` is roughly how much light the weighted layer scatters. Faint layers are sampled more than in proportion,
/// since a faint gloss still shows bright lights.
template <class Model, class Weight, class Real>
ScatteringLayer<Model, Weight, Real> layer(const Model& model, const Real& share, const Weight& weight) {
    return {model, weight, safe_sqrt(share)};
}

inline constexpr auto full_weight = [](const auto& /*wi*/) { return 1.f; };

/// Completes a scattering model that has `lobes`, `albedo`, and `layers(wo)`, which returns a tuple of
/// `ScatteringLayer`.
template <class Stack, class Real = float>
struct Layered : Stack {
    using Vector = Vec3Of<Real>;

    BsdfEvalOf<Real> eval(const Vector& wo, const Vector& wi) const { return eval_all(Stack::layers(wo), wo, wi); }

    BsdfSampleOf<Real> sample(const Vector& wo, const Vec2Of<Real>& u, Real u_lobe) const {
        const auto all = Stack::layers(wo);
        const Real total = total_chance(all);
        Real rest = u_lobe * total;
        BsdfSampleOf<Real> result;
        each_present(all, [&](const auto& part) {
            if (const MaskOf<Real> chosen = rest >= 0 && rest < part.chance; any_lane(chosen)) {
                BsdfSampleOf<Real> drawn = part.model.sample(wo, u, max(min(rest / part.chance, below_one), 0.f));
                if (any_lane(drawn.specular())) drawn.weight *= part.weight(drawn.direction) * total / part.chance;
                result = select_records(chosen, drawn, result);
            }
            rest -= part.chance;
        });
        const MaskOf<Real> smooth = result.pdf != 0;
        if (no_lane(smooth)) return result;
        const BsdfEvalOf<Real> sum = eval_all(all, wo, result.direction);
        result.weight = select(smooth, select(sum.pdf > 0, sum.value / sum.pdf, RgbOf<Real>(0)), result.weight);
        result.pdf = select(smooth, sum.pdf, 0);
        return result;
    }

    /// Whether `sample` draws from a layer whose model `is_diffuse`.
    MaskOf<Real> picks_diffuse(const Vector& wo, Real u_lobe) const {
        const auto all = Stack::layers(wo);
        Real rest = u_lobe * total_chance(all);
        MaskOf<Real> picked = false;
        each_present(all, [&](const auto& part) {
            if constexpr (requires { part.model.is_diffuse; }) picked = picked || (rest >= 0 && rest < part.chance);
            rest -= part.chance;
        });
        return picked;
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
        std::apply([&](const auto&... part) { ((any_lane(part.chance > 0) ? visit(part) : void()), ...); }, all);
    }

    template <class Layers>
    static Real total_chance(const Layers& all) {
        return std::apply([](const auto&... part) { return (... + part.chance); }, all);
    }

    template <class Layers>
    static BsdfEvalOf<Real> eval_all(const Layers& all, const Vector& wo, const Vector& wi) {
        const Real total = total_chance(all);
        BsdfEvalOf<Real> sum;
        each_present(all, [&](const auto& part) {
            const BsdfEvalOf<Real> term = part.model.eval(wo, wi);
            const MaskOf<Real> counts = term.pdf != 0 && part.chance > 0;
            if (no_lane(counts)) return;
            sum.value = select(counts, sum.value + term.value * part.weight(wi), sum.value);
            sum.pdf = select(counts, sum.pdf + term.pdf * part.chance / total, sum.pdf);
        });
        return sum;
    }
};

}  // namespace kaustik
