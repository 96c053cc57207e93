#pragma once

#include <span>

#include "integrators/photons/photon.h"

namespace kaustik {

/// A balanced kd-tree that takes no memory beyond its photons: the one in the middle of each range splits the rest.
class PhotonTree {
public:
    PhotonTree() = default;
    explicit PhotonTree(std::vector<Photon> photons);

    static constexpr uint32_t most_neighbours = 1000;
    /// Ranges this short are scanned, which is faster than descending into them.
    static constexpr uint32_t photons_per_leaf = 24;

    struct Neighbour {
        float distance2;
        uint32_t index;
    };

    /// Room for a search, kept by the caller so that searching allocates nothing.
    struct Neighbours {
        static constexpr uint32_t capacity = most_neighbours * 3 / 2 + photons_per_leaf + 1;

        Neighbour found[capacity];
        uint32_t count;
        /// Those found are nearer than this: the next photon's distance, or else the search's limit.
        float radius2;

        std::span<const Neighbour> all() const { return {found, count}; }
        /// There must be more than `wanted`.
        void keep_nearest(uint32_t wanted);
    };

    /// The `count` nearest photons within `limit` that the site accepts, in no particular order.
    void find_nearest(const GatherSite& site, uint32_t count, float limit, Neighbours& result) const;
    /// The single nearest, or null. It may settle for another that is within `near_enough`.
    const Photon* nearest(const GatherSite& site, float limit, float near_enough = 0) const;

    const std::vector<Photon>& photons() const { return photons_; }

private:
    void build(uint32_t begin, uint32_t end);
    /// Calls `visit(begin, end)` for the ranges that may have photons within `radius2`, which the visitor may shrink.
    /// It returns whether to go on.
    template <class Visit>
    void search(const Vec3& point, const float& radius2, const Visit& visit) const;

    std::vector<Photon> photons_;
};

}  // namespace kaustik
