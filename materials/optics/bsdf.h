#pragma once

#include <array>
#include <cstddef>
#include <new>
#include <type_traits>

#include "accel/math/frame.h"
#include "materials/base/colour/colour.h"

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

/// What a path carries: camera paths gather radiance, and light paths spread power.
enum class Transport : uint8_t { radiance, power };

/// Scattering at one point of a path, in world space, for the direction that the path came from.
///
/// Shading normals are treated so that both directions of transport agree (Veach 1997, chapter 5). Light must arrive
/// on the same side of both normals, or it would leak. The direction toward the viewer is instead folded back when it
/// is below the shading horizon alone, which keeps silhouettes from turning black. Paths from the lights reach those
/// viewers too, by unfolding half of the directions that have such a twin.
class Bsdf {
public:
    Bsdf() = default;

    /// Both normals are on the front side. `scattering` is to be set as well.
    void place(const Vec3& geometric_normal, const Vec3& shading_normal, const Vec3& wo, Transport transport) {
        frame_ = Frame::about(shading_normal);
        geometric_normal_ = geometric_normal;
        wo_ = frame_.to_local(wo);
        wo_height_ = dot(wo, geometric_normal);
        transport_ = transport;
        tilted_ = geometric_normal != shading_normal && geometric_normal != Vec3(0);
        mirror_ = Vec3(0);
        if (transport == Transport::radiance) fold(wo_, wo_height_);
    }

    /// For a normal that a map has tilted. Where the model would gather light from below the untilted surface, it
    /// gathers from the mirror image above, so a white surface stays white.
    void mirror_at(const Vec3& untilted_normal) {
        mirror_ = untilted_normal;
        tilted_ = true;
    }

    /// For a point in a medium, where `scattering` is a phase function and nothing has a cosine. wo is local +z.
    void place_in_medium(const Vec3& wo) {
        // The next direction is built on this frame, so any error of length would grow with each collision.
        const Vec3 axis = normalize(wo);
        place(Vec3(0), axis, axis, Transport::radiance);
    }

    /// Turns the shading frame's x axis toward a tangent, for anisotropic models.
    void align(const Vec3& tangent) {
        const Vec3 side = cross(frame_.z, tangent).normalized();
        if (side.length2() == 0) return;
        const Vec3 wo = frame_.to_world(wo_);
        frame_ = {cross(side, frame_.z), side, frame_.z};
        wo_ = frame_.to_local(wo);
    }

    Lobes lobes() const { return scattering.lobes(); }
    const Vec3& shading_normal() const { return frame_.z; }

    BsdfEval eval(const Vec3& direction) const {
        if (needs_care())
            return transport_ == Transport::power ? eval_toward_viewer(direction) : eval_mirrored(direction);
        const Vec3 wi = frame_.to_local(direction);
        const BsdfEval model = scattering.eval(wo_, wi);
        return {model.value * correction(wi.z, dot(direction, geometric_normal_), eta_toward(wi)), model.pdf};
    }

    /// Whether light from a direction is above the shading horizon but hidden by the facet itself.
    bool behind_facet(const Vec3& direction) const {
        return dot(direction, geometric_normal_) * wo_height_ < 0 &&
               dot(direction, mirrors() ? mirror_ : frame_.z) * wo_height_ > 0;
    }
    /// f·|cos| for such a direction, which `eval` and `sample` leave out.
    Rgb eval_behind_facet(const Vec3& direction) const {
        return mirrors() ? sum_over_sources(direction).value : scattering.eval(wo_, frame_.to_local(direction)).value;
    }

    /// The density with which a path coming from `direction` would go on to wo.
    float reverse_pdf(const Vec3& direction) const {
        return tilted_ ? tilted_reverse_pdf(direction) : scattering.eval(frame_.to_local(direction), wo_).pdf;
    }

    BsdfSample sample(const Vec2& u, float u_lobe) const {
        if (tilted_ && transport_ == Transport::power) return sample_toward_viewer(u, u_lobe);
        BsdfSample sample = scattering.sample(wo_, u, u_lobe);
        move_to_world(sample);
        if (mirrors() && !sample.specular() && !sample.failed() && sources_of(sample.direction)[1].chance > 0)
            weigh_by_all_ways(sample);
        return sample;
    }

    /// For a path from a light: by how much a tilted normal magnifies what it carries. Light that grazes the surface
    /// may meet the tilted one squarely.
    float power_gain() const { return tilted_ ? tilted_power_gain() : 1; }

    SpecularPair specular() const {
        SpecularPair pair = scattering.specular(wo_);
        for (BsdfSample& sample : pair) move_to_world(sample);
        return pair;
    }

    Scattering scattering;

private:
    /// A direction of the model that gathers some light, and its chance of being used by a path that brings the light.
    struct Source {
        Vec3 local{0};
        float chance = 0;
    };

    static void fold(Vec3& local, float height) {
        if (local.z * height < 0) local.z = -local.z;
    }

    bool mirrors() const { return tilted_ && mirror_ != Vec3(0); }
    bool needs_care() const { return tilted_ && (transport_ == Transport::power || mirror_ != Vec3(0)); }
    float eta_toward(const Vec3& wi) const {
        return wo_.z * wi.z > 0 ? 1 : wo_.z > 0 ? scattering.eta : 1 / scattering.eta;
    }

    // For tilted normals, in bsdf.cpp.
    std::array<Source, 2> sources_of(const Vec3& light) const;
    bool reaches_surface(const Vec3& light) const;
    bool has_twin(const Vec3& viewer) const;
    float tilted_power_gain() const;
    float even_share() const;
    float viewer_pdf(float model_pdf, const Vec3& folded, float viewer_height, float light_height) const;
    BsdfEval sum_over_sources(const Vec3& light) const;
    BsdfEval eval_mirrored(const Vec3& light) const;
    BsdfEval eval_toward_viewer(const Vec3& viewer) const;
    float tilted_reverse_pdf(const Vec3& direction) const;
    BsdfSample sample_toward_viewer(const Vec2& u, float u_lobe) const;
    void weigh_by_all_ways(BsdfSample& sample) const;

    float correction(float wi_z, float wi_height, float eta) const {
        if (!(wo_.z * wo_height_ > 0 && wi_z * wi_height > 0)) return geometric_normal_ == Vec3(0) ? 1 : 0;
        if (transport_ == Transport::power) return (wo_.z * wi_height) / (wo_height_ * wi_z);
        return eta == 1 ? 1 : 1 / square(eta);
    }

    void move_to_world(BsdfSample& sample) const {
        const float wi_z = sample.direction.z;
        sample.direction = frame_.to_world(sample.direction);
        if (const float height = mirrors() ? dot(sample.direction, mirror_) : 0; wi_z * height < 0)
            sample.direction -= mirror_ * (2 * height);
        float wi_height = dot(sample.direction, geometric_normal_);
        // A specular ray that dives into its facet bounces off it, or smooth mirrors would have black rims.
        if (sample.specular() && wi_z * wi_height < 0) {
            sample.direction -= geometric_normal_ * (2 * wi_height);
            wi_height = -wi_height;
        }
        sample.weight *= correction(wi_z, wi_height, sample.eta);
    }

    Frame frame_;
    Vec3 geometric_normal_;
    Vec3 wo_;          // in the shading frame
    float wo_height_;  // its cosine with the geometric normal
    Vec3 mirror_;      // the normal of `mirror_at`, or zero
    Transport transport_;
    bool tilted_;  // the two normals differ
};

}  // namespace kaustik
