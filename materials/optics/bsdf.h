#pragma once

#include "materials/optics/shading_space.h"

namespace kaustik {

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
        space_ = Space::at(geometric_normal, shading_normal, wo);
        transport_ = transport;
        tilted_ = geometric_normal != shading_normal && geometric_normal != Vec3(0);
        mirror_ = Vec3(0);
        if (transport == Transport::radiance) Space::fold(space_.wo, space_.wo_height);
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
    void align(const Vec3& tangent) { space_.align(tangent); }

    Lobes lobes() const { return scattering.lobes(); }
    const Vec3& shading_normal() const { return space_.frame.z; }

    BsdfEval eval(const Vec3& direction) const {
        if (needs_care())
            return transport_ == Transport::power ? eval_toward_viewer(direction) : eval_mirrored(direction);
        const Vec3 wi = space_.frame.to_local(direction);
        const BsdfEval model = scattering.eval(space_.wo, wi);
        return {model.value * correction(wi.z, dot(direction, space_.geometric_normal), eta_toward(wi)), model.pdf};
    }

    /// Whether light from a direction is above the shading horizon but hidden by the facet itself.
    bool behind_facet(const Vec3& direction) const {
        return space_.behind_facet(direction, mirrors() ? mirror_ : space_.frame.z);
    }
    /// f·|cos| for such a direction, which `eval` and `sample` leave out.
    Rgb eval_behind_facet(const Vec3& direction) const {
        return mirrors() ? sum_over_sources(direction).value
                         : scattering.eval(space_.wo, space_.frame.to_local(direction)).value;
    }

    /// The density with which a path coming from `direction` would go on to wo.
    float reverse_pdf(const Vec3& direction) const {
        return tilted_ ? tilted_reverse_pdf(direction)
                       : scattering.eval(space_.frame.to_local(direction), space_.wo).pdf;
    }

    BsdfSample sample(const Vec2& u, float u_lobe) const {
        if (tilted_ && transport_ == Transport::power) return sample_toward_viewer(u, u_lobe);
        BsdfSample sample = scattering.sample(space_.wo, u, u_lobe);
        move_to_world(sample);
        if (mirrors() && !sample.specular() && !sample.failed() && sources_of(sample.direction)[1].chance > 0)
            weigh_by_all_ways(sample);
        return sample;
    }

    /// For a path from a light: by how much a tilted normal magnifies what it carries. Light that grazes the surface
    /// may meet the tilted one squarely.
    float power_gain() const { return tilted_ ? tilted_power_gain() : 1; }

    SpecularPair specular() const {
        SpecularPair pair = scattering.specular(space_.wo);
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

    using Space = ShadingSpace<float>;

    bool mirrors() const { return tilted_ && mirror_ != Vec3(0); }
    bool needs_care() const { return tilted_ && (transport_ == Transport::power || mirror_ != Vec3(0)); }
    float eta_toward(const Vec3& wi) const { return space_.eta_toward(wi, scattering.eta); }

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
        if (!space_.is_consistent(wi_z, wi_height)) return space_.geometric_normal == Vec3(0) ? 1 : 0;
        if (transport_ == Transport::power) return (space_.wo.z * wi_height) / (space_.wo_height * wi_z);
        return eta == 1 ? 1 : 1 / square(eta);
    }

    void move_to_world(BsdfSample& sample) const {
        const float wi_z = sample.direction.z;
        sample.direction = space_.frame.to_world(sample.direction);
        if (const float height = mirrors() ? dot(sample.direction, mirror_) : 0; wi_z * height < 0)
            sample.direction -= mirror_ * (2 * height);
        const float wi_height = space_.keep_above_facet(sample, wi_z);
        sample.weight *= correction(wi_z, wi_height, sample.eta);
    }

    Space space_;
    Vec3 mirror_;  // the normal of `mirror_at`, or zero
    Transport transport_;
    bool tilted_;  // the two normals differ
};

}  // namespace kaustik
