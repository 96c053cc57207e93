#pragma once

#include "integrators/photons/view_mask.h"
#include "renderer/render/loop/integrator.h"

namespace kaustik {

/// Which landings of a light path are kept.
enum class PhotonKind {
    any,
    indirect,  // after at least one bounce
    caustic    // after specular bounces alone
};

struct LightPath;

class PhotonSource {
public:
    /// `max_bounces` counts the landing. With an `aim`, only light that goes toward it is traced.
    PhotonSource(const Scene& scene, PhotonKind kind, uint32_t max_bounces, const Aim* aim = nullptr)
        : scene_(scene), kind_(kind), max_bounces_(max_bounces), aim_(aim) {}

    /// When little light gets to what matters, as in a room lit through a door, paths that do get there then split.
    /// With `thin_elsewhere`, few of the photons that land elsewhere are kept, with more power each.
    void favour_view(const SamplerSettings& sampler, bool thin_elsewhere);

    /// Traces one path. Without a `shared` moment it picks its own, and its photons have their wavelength's tint.
    /// Returns whether it got to what matters.
    bool trace(Sampler sampler, const Moment* shared, std::vector<Photon>& photons) const;

    PhotonKind kind() const { return kind_; }

private:
    struct Flight {
        bool tinted;
        bool all_specular = true;
        bool arrived = false;
    };

    bool follow(LightPath& light, Sampler& sampler, Flight flight, std::vector<Photon>& photons) const;
    bool fly_on(LightPath& light, const Vertex& vertex, Sampler& sampler, Flight& flight) const;

    const Scene& scene_;
    PhotonKind kind_;
    uint32_t max_bounces_;
    const Aim* aim_;
    std::optional<ViewMask> mask_;
    int splits_ = 1;
    float kept_elsewhere_ = 1;
};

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
