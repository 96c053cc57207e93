#include "integrators/photons/photon_map.h"

#include "accel/parallel.h"

namespace kaustik {
namespace {

/// Leaves out the photon at the centre, which would make every estimate too bright. Returns the radius too.
std::pair<Rgb, float> irradiance_around(const Scene& scene, const PhotonMap& map, const Photon& centre) {
    const GatherSite site{centre.anchor(0.5f)};
    const std::vector<Photon>& photons = map.tree.photons();
    PhotonTree::Neighbours neighbours;
    map.tree.find_nearest(site, map.neighbours, map.max_radius, neighbours);
    if (!(neighbours.radius2 > 0)) return {Rgb(0), 0};

    // This estimate is kept for good, so one ray cannot speak for all photons. A few tell whether each needs its own.
    bool obstructed = false;
    for (uint32_t i = 0; i < neighbours.count && !obstructed; i += neighbours.count / 4 + 1)
        obstructed = !site.sees(scene, photons[neighbours.found[i].index]);
    Rgb sum(0);
    for (const PhotonTree::Neighbour& neighbour : neighbours.all()) {
        const Photon& photon = photons[neighbour.index];
        if (&photon != &centre && (!obstructed || site.sees(scene, photon)))
            sum += photon.power * map.kernel(neighbour.distance2 / neighbours.radius2);
    }
    return {sum / (pi * neighbours.radius2), std::sqrt(neighbours.radius2)};
}

}  // namespace

Rgb PhotonMap::radiance(const Scene& scene, const Vertex& vertex, const Selection& selection, float u) const {
    const GatherSite site = GatherSite::at(vertex);
    PhotonTree::Neighbours found;
    tree.find_nearest(site, neighbours, max_radius, found);
    if (found.count == 0 || !(found.radius2 > 0)) return Rgb(0);
    PhotonSum sum(u);
    for (const PhotonTree::Neighbour& neighbour : found.all()) {
        const Photon& photon = tree.photons()[neighbour.index];
        if (photon.bounces < selection.bounces_below && (photon.singular_caustic || !selection.singular_caustics_only))
            sum.add(photon, scatter_photon(vertex, photon.from.unpack()).value * photon.power *
                                kernel(neighbour.distance2 / found.radius2));
    }
    return sum.seen_from(scene, site) / (pi * found.radius2);
}

IrradianceMap::IrradianceMap(const Scene& scene, const PhotonMap& map, const Control& control)
    : reach_(map.max_radius) {
    // About eight points fall within each estimate's radius. The tree's order spreads them evenly, and each round fills
    // in between those before it, so stopping early only makes the map coarser.
    constexpr size_t rounds = 16;
    const size_t spacing = std::max(map.neighbours / 8, 1u);
    const std::vector<Photon>& photons = map.tree.photons();
    std::vector<Photon> points;
    std::vector<float> radii;
    points.reserve(photons.size() / spacing + rounds);
    for (size_t round = 0; round < rounds && complete_; ++round) {
        const size_t first = (round * 7 % rounds) * spacing, stride = rounds * spacing, before = points.size();
        const size_t count = (photons.size() + stride - 1 - std::min(first, stride - 1)) / stride;
        points.resize(before + count);
        radii.resize(before + count);
        parallel_chunks(count, 64, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) {
                const Photon& centre = photons[first + i * stride];
                points[before + i] = centre;
                std::tie(points[before + i].power, radii[before + i]) = irradiance_around(scene, map, centre);
            }
        });
        control.report("irradiance", double(round + 1) / rounds);
        complete_ = round + 1 == rounds || !control.should_stop();
    }
    if (points.empty()) return;
    std::nth_element(radii.begin(), radii.begin() + radii.size() / 2, radii.end());
    blur_ = radii[radii.size() / 2];
    points_ = PhotonTree(std::move(points));
}

std::optional<Rgb> IrradianceMap::at(const Scene& scene, const Vertex& vertex) const {
    const GatherSite site = GatherSite::at(vertex);
    const Photon* point = points_.nearest(site, reach_);
    if (!point || !site.sees(scene, *point)) return {};
    return point->power;
}

}  // namespace kaustik
