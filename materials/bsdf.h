#pragma once

#include <array>
#include <cstddef>
#include <new>
#include <type_traits>

#include "accel/math/frame.h"
#include "materials/colour.h"

namespace kaustik {

// Directions are of unit length and point away from the surface. `wo` is where the path came from, and `wi` where it
// goes on to, whether it started at the camera or at a light.

enum class Lobe : uint8_t { diffuse, glossy, specular };

/// Which lobes a BSDF has.
struct Lobes {
    bool diffuse = false, glossy = false, specular = false;
    bool transmits = false;  // some lobe crosses the surface

    /// Whether `eval` can be other than black, so that connecting to a light or a photon is worthwhile.
    bool smooth() const { return diffuse || glossy; }
};

/// The diffuse and glossy lobes for a pair of directions.
struct BsdfEval {
    Rgb value{0};   // f·|cos wi|
    float pdf = 0;  // of `sample` drawing wi, per solid angle
};

/// A direction drawn from a BSDF. A failed draw has a black weight.
struct BsdfSample {
    Vec3 direction{0};
    Rgb weight{0};  // f·|cos wi|/pdf, ready to multiply into a path's throughput
    float pdf = 0;  // per solid angle, summed over the smooth lobes; 0 for a specular lobe
    Lobe lobe = Lobe::diffuse;
    float eta = 1;  // the index of refraction on wi's side over that on wo's

    bool failed() const { return is_black(weight); }
    bool specular() const { return lobe == Lobe::specular; }
};

/// Mirror reflection, then refraction, for integrators that follow both. Each weight is the share of light that goes
/// that way.
using SpecularPair = std::array<BsdfSample, 2>;

/// A scattering model with its textures looked up: any small, trivially copyable struct with the five const members
/// that this class forwards to. It is held by value, so shading allocates nothing.
///
/// Models work in the shading frame, with +z on the front side. They describe the transport of power: the scaling of
/// radiance by the squared index, and the effects of shading normals, are added by `Bsdf`.
class Scattering {
public:
    template <class Model>
    void set(const Model& model) {
        static_assert(std::is_trivially_copyable_v<Model> && sizeof(Model) <= capacity && alignof(Model) <= 8);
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

/// What a path carries: camera paths gather radiance, and light paths spread power.
enum class Transport : uint8_t { radiance, power };

/// Scattering at one point of a path, in world space, for the direction that the path came from.
class Bsdf {
public:
    Bsdf() = default;
    /// Both normals are on the front side. `scattering` is to be set before use.
    Bsdf(const Vec3& geometric_normal, const Vec3& shading_normal, const Vec3& wo, Transport transport)
        : frame_(Frame::about(shading_normal)),
          geometric_normal_(geometric_normal),
          wo_(frame_.to_local(wo)),
          wo_height_(dot(wo, geometric_normal)),
          transport_(transport) {}

    /// For a point in a medium, where `scattering` is a phase function and nothing has a cosine. wo is local +z.
    static Bsdf in_medium(const Vec3& wo) { return {Vec3(0), wo, wo, Transport::radiance}; }

    Lobes lobes() const { return scattering.lobes(); }
    const Vec3& shading_normal() const { return frame_.z; }

    /// Turns the shading frame's x axis toward a tangent, for anisotropic models.
    void align(const Vec3& tangent) {
        const Vec3 side = cross(frame_.z, tangent).normalized();
        if (side.length2() == 0) return;
        const Vec3 wo = frame_.to_world(wo_);
        frame_ = {cross(side, frame_.z), side, frame_.z};
        wo_ = frame_.to_local(wo);
    }

    BsdfEval eval(const Vec3& direction) const {
        const Vec3 wi = frame_.to_local(direction);
        BsdfEval result = scattering.eval(wo_, wi);
        const float eta = wo_.z * wi.z > 0 ? 1 : wo_.z > 0 ? scattering.eta : 1 / scattering.eta;
        result.value *= correction(wi, direction, eta);
        return result;
    }

    /// The density with which a path coming from `direction` would go on to wo.
    float reverse_pdf(const Vec3& direction) const { return scattering.eval(frame_.to_local(direction), wo_).pdf; }

    BsdfSample sample(const Vec2& u, float u_lobe) const { return to_world(scattering.sample(wo_, u, u_lobe)); }

    SpecularPair specular() const {
        const SpecularPair local = scattering.specular(wo_);
        return {to_world(local[0]), to_world(local[1])};
    }

    Scattering scattering;

private:
    /// Makes both directions of transport agree (Veach 1997, chapter 5). Where the two normals disagree on whether
    /// the path crosses the surface, light would leak, so nothing scatters.
    float correction(const Vec3& wi, const Vec3& direction, float eta) const {
        const float wi_height = dot(direction, geometric_normal_);
        if (!(wo_.z * wo_height_ > 0 && wi.z * wi_height > 0)) return geometric_normal_ == Vec3(0) ? 1 : 0;
        return transport_ == Transport::radiance ? 1 / square(eta) : (wo_.z * wi_height) / (wo_height_ * wi.z);
    }

    BsdfSample to_world(BsdfSample sample) const {
        const Vec3 wi = sample.direction;
        sample.direction = frame_.to_world(wi);
        sample.weight *= correction(wi, sample.direction, sample.eta);
        return sample;
    }

    Frame frame_;
    Vec3 geometric_normal_;
    Vec3 wo_;          // in the shading frame
    float wo_height_;  // its cosine with the geometric normal
    Transport transport_;
};

}  // namespace kaustik
