#include "materials/optics/bsdf.h"

#include <bit>

#include "accel/math/random.h"
#include "materials/optics/warp.h"

// What `Bsdf` does where the shading normal is not the geometric one. `light` and `viewer` are the directions toward
// those two, whichever the path came from.

namespace kaustik {

/// The light's own direction, and its mirror image. Either counts only if it is above the shading horizon.
std::array<Bsdf::Source, 2> Bsdf::sources_of(const Vec3& light) const {
    const Vec3 own = space_.frame.to_local(light);
    if (!mirrors()) return {{{own, own.z * dot(light, space_.geometric_normal) > 0 ? 1.f : 0.f}, {}}};
    const float height = dot(light, mirror_), side = std::copysign(1.f, height);
    const Vec3 image = space_.frame.to_local(light - mirror_ * (2 * height));
    const float first = std::max(own.z * side, 0.f), second = std::max(image.z * side, 0.f);
    if (!(first + second > 0)) return {};
    return {{{own, first / (first + second)}, {image, second / (first + second)}}};
}

bool Bsdf::reaches_surface(const Vec3& light) const {
    return !mirrors() || dot(light, mirror_) * dot(light, space_.geometric_normal) > 0;
}

/// Whether another viewer, below the shading horizon, is folded onto this direction of the shading frame.
bool Bsdf::has_twin(const Vec3& viewer) const {
    return dot(space_.frame.to_world({viewer.x, viewer.y, -viewer.z}), space_.geometric_normal) * viewer.z > 0;
}

float Bsdf::tilted_power_gain() const {
    float gathered = 0;
    for (const Source& source : sources_of(space_.frame.to_world(space_.wo)))
        gathered += source.chance > 0 ? std::abs(source.local.z) : 0;
    return space_.wo_height == 0 ? 0 : gathered / std::abs(space_.wo_height);
}

/// The share of paths from the lights that leave by the cosine about the geometric normal. That is how a diffuse lobe
/// spreads power, whatever its shading normal. Following the model alone, weights would vary wildly and pile up.
float Bsdf::even_share() const {
    const Lobes own = lobes();
    if (!own.diffuse) return 0;
    if (!own.glossy && !own.specular && !own.transmits) return 1;
    constexpr float slight_tilt = 0.99f;
    return dot(space_.frame.z, space_.geometric_normal) < slight_tilt ? 0.5f : 0;
}

/// The density of `sample_toward_viewer`, given the model's for the folded direction.
float Bsdf::viewer_pdf(float model_pdf, const Vec3& folded, float viewer_height, float light_height) const {
    const float even_pdf = viewer_height * light_height > 0 ? std::abs(viewer_height) * inv_pi : 0;
    return std::lerp(has_twin(folded) ? model_pdf / 2 : model_pdf, even_pdf, even_share());
}

BsdfEval Bsdf::sum_over_sources(const Vec3& light) const {
    BsdfEval sum;
    for (const Source& source : sources_of(light)) {
        if (source.chance == 0) continue;
        const BsdfEval model = scattering.eval(space_.wo, source.local);
        sum.value += model.value / square(eta_toward(source.local));
        sum.pdf += model.pdf;
    }
    return sum;
}

BsdfEval Bsdf::eval_mirrored(const Vec3& light) const {
    return reaches_surface(light) && space_.wo.z * space_.wo_height > 0 ? sum_over_sources(light) : BsdfEval();
}

BsdfEval Bsdf::eval_toward_viewer(const Vec3& viewer) const {
    const Vec3 light = space_.frame.to_world(space_.wo);
    const float height = dot(viewer, space_.geometric_normal);
    Vec3 wi = space_.frame.to_local(viewer);
    Space::fold(wi, height);
    BsdfEval sum;
    if (!reaches_surface(light) || !(wi.z * height > 0) || space_.wo_height == 0) return sum;
    for (const Source& source : sources_of(light)) {
        if (source.chance == 0) continue;
        const BsdfEval model = scattering.eval(source.local, wi);
        sum.value += model.value * std::abs((source.local.z * height) / (space_.wo_height * wi.z));
        sum.pdf += model.pdf * source.chance;
    }
    sum.pdf = viewer_pdf(sum.pdf, wi, height, space_.wo_height);
    return sum;
}

float Bsdf::tilted_reverse_pdf(const Vec3& direction) const {
    float pdf = 0;
    if (transport_ == Transport::radiance) {
        for (const Source& source : sources_of(direction))
            if (source.chance > 0) pdf += source.chance * scattering.eval(source.local, space_.wo).pdf;
        return viewer_pdf(pdf, space_.wo, space_.wo_height, dot(direction, space_.geometric_normal));
    }
    Vec3 viewer = space_.frame.to_local(direction);
    Space::fold(viewer, dot(direction, space_.geometric_normal));
    for (const Source& source : sources_of(space_.frame.to_world(space_.wo)))
        if (source.chance > 0) pdf += scattering.eval(viewer, source.local).pdf;
    return pdf;
}

/// For a sample that could have come about in several ways.
void Bsdf::weigh_by_all_ways(BsdfSample& sample) const {
    const BsdfEval all = eval(sample.direction);
    sample.weight = all.pdf > 0 ? Rgb(all.value / all.pdf) : Rgb(0);
    sample.pdf = all.pdf;
}

BsdfSample Bsdf::sample_toward_viewer(const Vec2& u, float u_lobe) const {
    // The further choices matter too little to deserve dimensions of the sampler.
    Random choices(uint64_t(std::bit_cast<uint32_t>(u.x)) << 32 | std::bit_cast<uint32_t>(u.y));
    const float even = even_share();
    if (choices.uniform() < even) {
        BsdfSample sample{Frame::about(space_.wo_height < 0 ? -space_.geometric_normal : space_.geometric_normal)
                              .to_world(sample_cosine_hemisphere(u))};
        weigh_by_all_ways(sample);
        return sample;
    }
    const Vec3 light = space_.frame.to_world(space_.wo);
    const std::array<Source, 2> sources = sources_of(light);
    const Source& source = sources[choices.uniform() < sources[1].chance ? 1 : 0];
    if (source.chance == 0 || !reaches_surface(light) || space_.wo_height == 0) return {};

    BsdfSample sample = scattering.sample(source.local, u, u_lobe);
    sample.weight /= 1 - even;
    if (sample.specular() && !mirrors()) {
        move_to_world(sample);
        return sample;
    }
    Vec3 wi = sample.direction;
    if (sample.failed() || !(wi.z * dot(space_.frame.to_world(wi), space_.geometric_normal) > 0)) return {};
    float chance = source.chance;
    if (has_twin(wi)) {
        chance /= 2;
        if (choices.uniform() < 0.5f) wi.z = -wi.z;
    }
    sample.direction = space_.frame.to_world(wi);
    sample.weight *=
        std::abs((source.local.z * dot(sample.direction, space_.geometric_normal)) / (space_.wo_height * wi.z)) /
        chance;
    sample.pdf *= chance;
    if (!sample.specular() && (even > 0 || sources[1].chance > 0)) weigh_by_all_ways(sample);
    return sample;
}

}  // namespace kaustik
