#pragma once

#include "materials/surfaces/coated.h"
#include "materials/surfaces/conductor.h"
#include "materials/surfaces/dielectric.h"
#include "materials/surfaces/diffuse.h"
#include "materials/surfaces/mirror.h"
#include "materials/surfaces/plastic.h"
#include "materials/surfaces/principled.h"
#include "materials/surfaces/substrate.h"
#include "materials/textures/wide_textures.h"

namespace kaustik::wide::KAUSTIK_ISA {

using BsdfEvals = BsdfEvalOf<Floats>;
using BsdfSamples = BsdfSampleOf<Floats>;

/// The twin of `Scattering`: one material's model, with its textures looked up in each lane.
class Scatterings {
public:
    /// The material has a recipe, and no interior.
    void make(const Material& material, const TexturePoints& points) {
        eta = 1;
        std::visit(
            [&]<class Made>(Made recipe) {
                if constexpr (std::is_pointer_v<Made>) (*recipe)(points, Floats(1), *this);
            },
            material.recipe);
    }

    template <class Model>
    void set(const Model& model) {
        static_assert(std::is_trivially_destructible_v<Model> && sizeof(Model) <= sizeof storage_);
        new (storage_) Model(model);
        eval_ = eval_as<Model>;
        sample_ = sample_as<Model>;
        picks_diffuse_ = picks_diffuse_as<Model>;
    }

    BsdfEvals eval(const Vec3s& wo, const Vec3s& wi) const { return eval_(storage_, wo, wi); }
    BsdfSamples sample(const Vec3s& wo, const Vec2s& u, const Floats& u_lobe) const {
        return sample_(storage_, wo, u, u_lobe);
    }

    /// Where `sample` would draw from a diffuse lobe.
    Mask picks_diffuse(const Vec3s& wo, const Floats& u_lobe) const { return picks_diffuse_(storage_, wo, u_lobe); }

    Floats eta;

private:
    template <class Model>
    [[gnu::flatten]] static BsdfEvals eval_as(const void* model, const Vec3s& wo, const Vec3s& wi) {
        return std::launder(static_cast<const Model*>(model))->eval(wo, wi);
    }
    template <class Model>
    [[gnu::flatten]] static BsdfSamples sample_as(const void* model, const Vec3s& wo, const Vec2s& u,
                                                  const Floats& u_lobe) {
        return std::launder(static_cast<const Model*>(model))->sample(wo, u, u_lobe);
    }

    template <class Model>
    [[gnu::flatten]] static Mask picks_diffuse_as(const void* model, const Vec3s& wo, const Floats& u_lobe) {
        if constexpr (requires { &Model::picks_diffuse; })
            return std::launder(static_cast<const Model*>(model))->picks_diffuse(wo, u_lobe);
        else
            return requires {
                Model::is_diffuse;
            };
    }

    Mask (*picks_diffuse_)(const void*, const Vec3s&, const Floats&);
    BsdfEvals (*eval_)(const void*, const Vec3s&, const Vec3s&);
    BsdfSamples (*sample_)(const void*, const Vec3s&, const Vec2s&, const Floats&);
    alignas(Floats) alignas(void*) std::byte storage_[20 * sizeof(Floats)];
};

}  // namespace kaustik::wide::KAUSTIK_ISA
