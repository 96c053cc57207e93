#pragma once

#include <array>
#include <cstddef>
#include <new>
#include <type_traits>

#include "materials/base/colour/colour.h"

namespace kaustik {

// Directions are of unit length and point away from the surface. `wo` is where the path came from, and `wi` where it
// goes on to, whether it started at the camera or at a light.

enum class Lobe : int32_t { diffuse, glossy, specular };

/// Which lobes a BSDF has.
struct Lobes {
    bool diffuse = false, glossy = false, specular = false;
    bool transmits = false;  // some lobe crosses the surface

    /// Whether `eval` can be other than black, so that connecting to a light or a photon is worthwhile.
    bool smooth() const { return diffuse || glossy; }
};

/// The diffuse and glossy lobes for a pair of directions.
template <class Real>
struct BsdfEvalOf {
    RgbOf<Real> value{0};  // f·|cos wi|
    Real pdf = 0;          // of `sample` drawing wi, per solid angle

    /// Black in the other lanes.
    BsdfEvalOf only_where(const MaskOf<Real>& mask) const { return select_records(mask, *this, BsdfEvalOf()); }
};
using BsdfEval = BsdfEvalOf<float>;

/// A direction drawn from a BSDF. A failed draw has a black weight.
template <class Real>
struct BsdfSampleOf {
    using Kind = typename Kin<Real>::template Choice<Lobe>;

    Vec3Of<Real> direction{0};
    RgbOf<Real> weight{0};  // f·|cos wi|/pdf, ready to multiply into a path's throughput
    Real pdf = 0;           // per solid angle, summed over the smooth lobes; 0 for a specular lobe
    Kind lobe = Lobe::diffuse;
    Real eta = 1;  // the index of refraction on wi's side over that on wo's

    MaskOf<Real> failed() const { return is_black(weight); }
    MaskOf<Real> specular() const { return lobe == Lobe::specular; }
    /// It fails in the other lanes.
    BsdfSampleOf only_where(const MaskOf<Real>& mask) const { return select_records(mask, *this, BsdfSampleOf()); }
};
using BsdfSample = BsdfSampleOf<float>;

/// Mirror reflection, then refraction, for integrators that follow both. Each weight is the share of light that goes
/// that way.
using SpecularPair = std::array<BsdfSample, 2>;

/// A scattering model with its textures looked up: any small struct of plain values with the five const members
/// that this class forwards to. It is held by value, so shading allocates nothing.
///
/// Models work in the shading frame, with +z on the front side. They describe the transport of power: the scaling of
/// radiance by the squared index, and the effects of shading normals, are added by `Bsdf`.
class Scattering {
public:
    template <class Model>
    void set(const Model& model) {
        static_assert(std::is_trivially_destructible_v<Model> && sizeof(Model) <= capacity && alignof(Model) <= 8);
        new (storage_) Model(model);
        methods_ = &methods_of<Model>;
        lobes_ = model.lobes();
    }

    Lobes lobes() const { return lobes_; }
    BsdfEval eval(const Vec3& wo, const Vec3& wi) const { return methods_->eval(storage_, wo, wi); }
    BsdfSample sample(const Vec3& wo, const Vec2& u, float u_lobe) const {
        return methods_->sample(storage_, wo, u, u_lobe);
    }
    SpecularPair specular(const Vec3& wo) const { return methods_->specular(storage_, wo); }

    struct Albedo {
        Rgb diffuse{0};  // of the Lambertian surface that best stands in for the diffuse lobes
        Rgb total{0};    // roughly, of all lobes
    };
    Albedo albedo() const { return methods_->albedo(storage_); }

    /// The index behind the front side over that before it. Set by materials that refract.
    float eta = 1;

private:
    static constexpr size_t capacity = 80;

    struct Methods {
        BsdfEval (*eval)(const void*, const Vec3&, const Vec3&);
        BsdfSample (*sample)(const void*, const Vec3&, const Vec2&, float);
        SpecularPair (*specular)(const void*, const Vec3&);
        Albedo (*albedo)(const void*);
    };

    template <class Model>
    static const Model& as(const void* storage) {
        return *std::launder(static_cast<const Model*>(storage));
    }

    template <class Model>
    static constexpr Methods methods_of{
        [](const void* m, const Vec3& wo, const Vec3& wi) { return as<Model>(m).eval(wo, wi); },
        [](const void* m, const Vec3& wo, const Vec2& u, float u_lobe) { return as<Model>(m).sample(wo, u, u_lobe); },
        [](const void* m, const Vec3& wo) { return as<Model>(m).specular(wo); },
        [](const void* m) { return as<Model>(m).albedo(); }};

    Lobes lobes_;
    const Methods* methods_ = nullptr;
    alignas(8) std::byte storage_[capacity];
};

}  // namespace kaustik
