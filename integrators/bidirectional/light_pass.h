#pragma once

#include "integrators/bidirectional/mis.h"
#include "integrators/photons/photon.h"
#include "integrators/photons/photon_grid.h"
#include "renderer/render/loop/integrator.h"

namespace kaustik {

struct LightPath;

/// A vertex of a light path that camera paths can connect to.
struct LightVertex {
    Vertex vertex;
    Rgb power;
    MisSums sums;
    uint32_t depth;
    bool dispersed;
};

/// One that they can merge with.
struct MergePhoton : Photon {
    MisSums sums;
};

/// The light paths of one pass. They are connected to the camera as they are traced, and leave behind what the camera
/// paths need.
class LightPass {
public:
    struct Setup {
        uint32_t paths = 0;
        uint32_t cached_paths = 0;  // the first so many keep their vertices for connections
        uint32_t max_bounces = 0;
        bool weighted = false;  // other techniques find the same paths
    };

    LightPass(const Scene& scene, const SamplerSettings& sampler, const Setup& setup)
        : scene_(scene), sampler_(sampler), setup_(setup) {}

    /// Photons are kept if `merge_radius` is not 0. Nothing reaches the film if the pass has no splats.
    void trace(const Pass& pass, const TechniqueCounts& counts, float merge_radius, const Control& control);

    const Setup& setup() const { return setup_; }
    /// A cache that all pixels draw from (Davidovič et al. 2014), so memory does not grow with the picture.
    const std::vector<const LightVertex*>& vertices() const { return vertices_; }
    const PhotonGrid<MergePhoton>& photons() const { return photons_; }

private:
    /// Where one path, with all its branches, leaves what it finds.
    struct Trail {
        const Pass& pass;
        const TechniqueCounts& counts;
        std::vector<LightVertex>* vertices;  // null if they are not cached
        std::vector<MergePhoton>& photons;
    };

    void follow(LightPath& light, Sampler& sampler, MisSums sums, const Trail& trail) const;
    MisSums first_sums(const LightPath& light, const Vertex& vertex) const;
    void connect_to_camera(const LightPath& light, const Vertex& vertex, const MisSums& sums,
                           const TechniqueCounts& counts, const Sample4& u, Splats& splats) const;

    const Scene& scene_;
    SamplerSettings sampler_;
    Setup setup_;
    std::vector<std::vector<LightVertex>> vertex_chunks_;
    std::vector<std::vector<MergePhoton>> photon_chunks_;
    std::vector<const LightVertex*> vertices_;
    PhotonGrid<MergePhoton> photons_;
};

}  // namespace kaustik
