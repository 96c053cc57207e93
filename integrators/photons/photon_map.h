#pragma once

#include "integrators/photons/photon_tree.h"
#include "renderer/loop/control.h"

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
    };

    /// What the vertex's smooth lobes reflect toward wo.
    Rgb radiance(const Scene& scene, const Vertex& vertex, const Selection& selection, float u) const;

    float kernel(float share) const { return filter == PhotonFilter::cone ? cone(share) : epanechnikov(share); }
};

/// Irradiance estimated ahead of time at some of a map's photons, so that a gather ray needs only the nearest one
/// (Christensen 1999).
class IrradianceMap {
public:
    IrradianceMap() = default;
    /// When `control` says stop, it makes do with fewer points, and `complete` is false.
    IrradianceMap(const Scene& scene, const PhotonMap& map, const Control& control);

    /// Empty where no point is near and in sight.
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
