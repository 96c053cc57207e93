#include "integrators/photons/photon_map.h"

#include "accel/machine/parallel.h"
#include "integrators/shared/common.h"

namespace kaustik {

namespace {

/// A copy of a photon with the irradiance there as its power, and the radius of that estimate. It is marked `at_rim`
/// if the photons fill only part of the disc: at the rim of a surface or a shadow, the estimate is wrong.
std::pair<Photon, float> irradiance_point(const Scene& scene, const PhotonMap& map, const Photon& centre) {
    const GatherSite site(centre.anchor(0.5f));
    const Frame frame = Frame::about(site.point.normal);
    double count = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    const PhotonMap::Lasting estimate = map.lasting_estimate(scene, site, [&](const Photon& photon) {
        const Vec3d offset(frame.to_local(photon.position - centre.position));
        ++count;
        x += offset.x;
        y += offset.y;
        xx += offset.x * offset.x;
        xy += offset.x * offset.y;
        yy += offset.y * offset.y;
        // The centre counts too. That makes up for look-ups, which favour the points that lie in gaps.
        return Rgb(1);
    });
    // An evenly filled ellipse has the area 4π·√det of its covariance.
    const double skew = xy - x * y / count, determinant = (xx - x * x / count) * (yy - y * y / count) - skew * skew;
    const double filled = 4 * std::sqrt(determinant) / (count * estimate.radius * estimate.radius);
    Photon point = centre;
    point.power = estimate.value;
    point.at_rim = !(filled > 0.8);
    return {point, estimate.radius};
}

}  // namespace

Rgb PhotonMap::radiance(const Scene& scene, const Vertex& vertex, const Selection& selection, float u) const {
    if (tree.photons().empty()) return Rgb(0);
    const GatherSite site = GatherSite::at(vertex);
    PhotonTree::Neighbours found;
    tree.find_nearest(site, selection.rough ? std::min(neighbours, 6u) : neighbours, max_radius, found);
    if (found.count == 0 || !(found.radius2 > 0)) return Rgb(0);
    const PhotonReflector reflect(vertex);
    PhotonSum sum(u);
    for (const PhotonTree::Neighbour& neighbour : found.all()) {
        const Photon& photon = tree.photons()[neighbour.index];
        if (photon.depth < selection.bounces_below && (photon.singular_caustic || !selection.singular_caustics_only))
            sum.add(photon, reflect(photon) * photon.power * kernel(neighbour.distance2 / found.radius2));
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
                std::tie(points[before + i], radii[before + i]) =
                    irradiance_point(scene, map, photons[first + i * stride]);
            }
        });
        control.report("irradiance", double(round + 1) / rounds);
        complete_ = round + 1 == rounds || !control.should_stop();
    }
    blur_ = median(std::move(radii));
    points_ = PhotonTree(std::move(points));
}

std::optional<Rgb> IrradianceMap::at(const Scene& scene, const Vertex& vertex) const {
    const GatherSite site = GatherSite::at(vertex);
    const Photon* point = points_.nearest(site, reach_, blur_);
    if (!point || point->at_rim || !site.sees(scene, *point)) return {};
    return point->power;
}

}  // namespace kaustik
