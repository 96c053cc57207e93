#pragma once

#include "integrators/photons/photon.h"
#include "renderer/loop/integrator.h"

namespace kaustik {

/// Which landings of a light path are kept.
enum class PhotonKind {
    any,
    indirect,  // after at least one bounce
    caustic    // after specular bounces alone
};

struct PhotonSource {
    const Scene& scene;
    PhotonKind kind;
    uint32_t max_bounces;  // of the whole path, the landing included
    const Aim* aim = nullptr;

    /// Traces one path. Without a `shared` moment it picks its own, and its photons have their wavelength's tint.
    void trace(Sampler sampler, const Moment* shared, std::vector<Photon>& photons) const;
};

/// Toward the shapes that have a specular lobe, of which the scene must have some.
Aim aim_at_specular(const Scene& scene);

struct PhotonShot {
    std::vector<Photon> photons;  // with their power divided among all paths
    bool complete = true;
};

/// Traces paths until about `wanted` photons have landed, or so many paths were in vain that more would not help.
PhotonShot shoot_photons(const PhotonSource& source, const SamplerSettings& sampler, size_t wanted,
                         const Control& control);

/// Whether some light can reach surfaces only as photons: it is a point or parallel, and meets something specular.
bool has_singular_caustics(const Scene& scene);

/// Photons land only on surfaces, so such light is lost in media.
void warn_of_caustics_in_media(const IntegratorContext& context, std::string_view integrator);

}  // namespace kaustik
