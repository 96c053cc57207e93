#include "integrators/photons/photon_tree.h"

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

/// Of a few dozen of them.
Box3 rough_bounds(std::span<const Photon> photons) {
    Box3 box;
    for (size_t i = 0; i < photons.size(); i += photons.size() / 64 + 1) box.extendBy(photons[i].position);
    return box;
}

/// As std::nth_element, but faster: its partition has no branch to mispredict.
void select_along(int axis, std::span<Photon> photons, size_t rank) {
    const auto key = [&](size_t i) { return photons[i].position[axis]; };
    while (photons.size() > 3) {
        const float a = key(photons.size() / 4), b = key(photons.size() / 2), c = key(photons.size() * 3 / 4);
        const float pivot = std::clamp(b, std::min(a, c), std::max(a, c));
        size_t below = 0;
        for (Photon& photon : photons) {
            const bool is_below = photon.position[axis] < pivot;
            std::swap(photon, photons[below]);
            below += is_below;
        }
        if (below == 0) break;
        photons = rank < below ? photons.first(below) : photons.subspan(below);
        if (rank >= below) rank -= below;
    }
    std::nth_element(photons.begin(), photons.begin() + std::ptrdiff_t(rank), photons.end(),
                     [axis](const Photon& a, const Photon& b) { return a.position[axis] < b.position[axis]; });
}

}  // namespace

PhotonTree::PhotonTree(std::vector<Photon> photons) : photons_(std::move(photons)) {
    build(0, uint32_t(photons_.size()));
}

void PhotonTree::build(uint32_t begin, uint32_t end) {
    if (end - begin <= photons_per_leaf) return;
    const std::span<Photon> range = std::span(photons_).subspan(begin, end - begin);
    // Photons lie on surfaces, so their own box is much thinner than the cell.
    const int axis = int(rough_bounds(range).majorAxis());
    const uint32_t middle = begin + (end - begin) / 2;
    select_along(axis, range, middle - begin);
    photons_[middle].split_axis = axis;
    if (end - begin > 8192) return parallel_invoke([&] { build(begin, middle); }, [&] { build(middle + 1, end); });
    build(begin, middle);
    build(middle + 1, end);
}

template <class Visit>
void PhotonTree::search(const Vec3& point, const float& radius2, const Visit& visit) const {
    struct Range {
        uint32_t begin, end;
        uint32_t splitter;  // the photon in the plane that it lies behind, which is visited with the range
        float distance2;    // to that plane
    };
    Range stack[40];
    stack[0] = {0, uint32_t(photons_.size()), UINT32_MAX, 0};
    for (int top = 0; top >= 0; --top) {
        uint32_t begin = stack[top].begin, end = stack[top].end;
        const float distance2 = stack[top].distance2;
        if (distance2 >= radius2) continue;
        if (const uint32_t splitter = stack[top].splitter; splitter != UINT32_MAX) visit(splitter, splitter + 1);
        while (end - begin > photons_per_leaf) {
            const uint32_t middle = begin + (end - begin) / 2;
            const int axis = photons_[middle].split_axis;
            const float beyond = point[axis] - photons_[middle].position[axis];
            // Masks, since a branch here would be a coin toss.
            const uint32_t low = -uint32_t(beyond < 0);
            stack[top] = {begin + ((middle + 1 - begin) & low), middle + ((end - middle) & low), middle,
                          std::max(square(beyond), distance2)};
            top += square(beyond) < radius2;
            begin = middle + 1 - ((middle + 1 - begin) & low);
            end -= (end - middle) & low;
        }
        if (!visit(begin, end)) return;
    }
}

/// Selection by a histogram: on a surface, squared distances are spread about evenly.
void PhotonTree::Neighbours::keep_nearest(uint32_t wanted) {
    constexpr uint32_t bins = 32;
    float farthest = std::numeric_limits<float>::min();
    for (const Neighbour& neighbour : all()) farthest = std::max(farthest, neighbour.distance2);
    const float scale = std::min((bins - 0.5f) / farthest, std::numeric_limits<float>::max());
    const auto bin_of = [&](const Neighbour& neighbour) { return uint32_t(neighbour.distance2 * scale); };
    uint32_t counts[bins]{}, cut = 0;
    for (const Neighbour& neighbour : all()) ++counts[bin_of(neighbour)];
    for (uint32_t sum = counts[0]; sum <= wanted; sum += counts[cut]) ++cut;

    Neighbour undecided[capacity];
    uint32_t kept = 0, left = 0;
    for (const Neighbour neighbour : all()) {
        found[kept] = undecided[left] = neighbour;
        kept += bin_of(neighbour) < cut;
        left += bin_of(neighbour) == cut;
    }
    Neighbour* const next = undecided + (wanted - kept);
    std::nth_element(undecided, next, undecided + left,
                     [](const Neighbour& a, const Neighbour& b) { return a.distance2 < b.distance2; });
    std::copy(undecided, next, found + kept);
    radius2 = next->distance2;
    count = wanted;
}

void PhotonTree::find_nearest(const GatherSite& site, uint32_t count, float limit, Neighbours& result) const {
    result.count = 0;
    result.radius2 = square(limit);
    // Candidates pile up and are thinned now and then, which is faster than keeping a heap.
    search(site.point.position, result.radius2, [&](uint32_t begin, uint32_t end) {
        uint32_t near = result.count, accepted = near;
        for (uint32_t i = begin; i < end; ++i) {
            result.found[near] = {(photons_[i].position - site.point.position).length2(), i};
            near += result.found[near].distance2 < result.radius2;
        }
        for (uint32_t i = accepted; i < near; ++i)
            if (site.accepts(photons_[result.found[i].index])) result.found[accepted++] = result.found[i];
        result.count = accepted;
        if (2 * accepted > 3 * count) result.keep_nearest(count);
        return true;
    });
    if (result.count > count) result.keep_nearest(count);
}

const Photon* PhotonTree::nearest(const GatherSite& site, float limit, float near_enough) const {
    const Photon* best = nullptr;
    float radius2 = square(limit);
    search(site.point.position, radius2, [&](uint32_t begin, uint32_t end) {
        for (const Photon& photon : std::span(photons_).subspan(begin, end - begin)) {
            const float distance2 = (photon.position - site.point.position).length2();
            if (distance2 >= radius2 || !site.accepts(photon)) continue;
            best = &photon;
            radius2 = distance2;
        }
        return !best || radius2 > square(near_enough);
    });
    return best;
}

}  // namespace kaustik
