#pragma once

#include <span>

#include "integrators/photons/photon.h"

namespace kaustik {

/// A balanced kd-tree that takes no memory beyond its photons: the one in the middle of each range splits the rest.
class PhotonTree {
public:
    PhotonTree() = default;
    explicit PhotonTree(std::vector<Photon> photons);

    static constexpr size_t most_neighbours = 1000;

    struct Neighbour {
        float distance2;
        uint32_t index;
    };

    /// Room for a search, kept by the caller so that searching allocates nothing.
    struct Neighbours {
        Neighbour found[2 * most_neighbours];
        uint32_t count;
        /// Those found are nearer than this: the next photon's distance, or else the search's limit.
        float radius2;

        std::span<const Neighbour> all() const { return {found, count}; }
    };

    /// The `count` nearest photons within `limit` that the site accepts, in no particular order.
    void find_nearest(const GatherSite& site, uint32_t count, float limit, Neighbours& result) const;
    /// The single nearest, or null.
    const Photon* nearest(const GatherSite& site, float limit) const;

    const std::vector<Photon>& photons() const { return photons_; }

private:
    void build(uint32_t begin, uint32_t end);
    /// Calls `visit(index, distance2)` for photons within `radius2`, which the visitor may shrink.
    template <class Visit>
    void search(const Vec3& point, const float& radius2, const Visit& visit) const;

    std::vector<Photon> photons_;
};

}  // namespace kaustik
