#pragma once

#include "integrators/photons/photon_tree.h"
#include "renderer/render/loop/control.h"

namespace kaustik {

enum class PhotonFilter { epanechnikov, cone };

/// Photons, and the estimate of radiance from the nearest of them (Jensen 1996).
struct PhotonMap {
    PhotonTree tree;
    uint32_t neighbours = 0;
    float max_radius = 0;
    PhotonFilter filter = PhotonFilter::epanechnikov;

    struct Selection {
        uint32_t bounces_below = UINT32_MAX;
        bool singular_caustics_only = false;
        bool rough = false;  // from a few photons, where many estimates are averaged anyway
    };

    /// What the vertex's smooth lobes reflect toward wo.
    Rgb radiance(const Scene& scene, const Vertex& vertex, const Selection& selection, float u) const;

    struct Lasting {
        Rgb value;
        float radius;
    };
    /// The density of the photons' power times `factor(photon)`, with no noise but theirs, so that it can be kept.
    template <class Factor>
    Lasting lasting_estimate(const Scene& scene, const GatherSite& site, const Factor& factor) const;

    float kernel(float share) const { return filter == PhotonFilter::cone ? cone(share) : epanechnikov(share); }
};

template <class Factor>
PhotonMap::Lasting PhotonMap::lasting_estimate(const Scene& scene, const GatherSite& site, const Factor& factor) const {
    PhotonTree::Neighbours near;
    tree.find_nearest(site, neighbours, max_radius, near);
    if (!(near.radius2 > 0)) return {Rgb(0), 0};

    // One ray cannot speak for all photons here. A few tell whether each needs its own.
    bool obstructed = false;
    for (uint32_t i = 0; i < near.count && !obstructed; i += near.count / 4 + 1)
        obstructed = !site.sees(scene, tree.photons()[near.found[i].index]);
    Rgb sum(0);
    for (const PhotonTree::Neighbour& neighbour : near.all())
        if (const Photon& photon = tree.photons()[neighbour.index]; !obstructed || site.sees(scene, photon))
            sum += factor(photon) * photon.power * kernel(neighbour.distance2 / near.radius2);
    return {sum / (pi * near.radius2), std::sqrt(near.radius2)};
}

/// Irradiance estimated ahead of time at some of a map's photons, so that a gather ray needs only the nearest one
/// (Christensen 1999).
class IrradianceMap {
public:
    IrradianceMap() = default;
    /// When `control` says stop, it makes do with fewer points, and `complete` is false.
    IrradianceMap(const Scene& scene, const PhotonMap& map, const Control& control);

    /// Empty where no point is near and in sight, or where the light ends within its estimate.
    std::optional<Rgb> at(const Scene& scene, const Vertex& vertex) const;

    /// The median radius of the estimates.
    float blur() const { return blur_; }
    bool complete() const { return complete_; }

private:
    PhotonTree points_;  // their `power` is irradiance
    float reach_ = 0, blur_ = 0;
    bool complete_ = true;
};

}  // namespace kaustik
