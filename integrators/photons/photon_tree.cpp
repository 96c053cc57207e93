#include "integrators/photons/photon_tree.h"

#include "accel/parallel.h"

namespace kaustik {
namespace {

/// Ranges this short are scanned, which is faster than descending into them.
constexpr uint32_t photons_per_leaf = 12;

Box3 bounds_of_photons(std::span<const Photon> photons) {
    Box3 box;
    for (const Photon& photon : photons) box.extendBy(photon.position);
    return box;
}

}  // namespace

PhotonTree::PhotonTree(std::vector<Photon> photons) : photons_(std::move(photons)) {
    build(0, uint32_t(photons_.size()));
}

void PhotonTree::build(uint32_t begin, uint32_t end) {
    if (end - begin <= photons_per_leaf) return;
    // Photons lie on surfaces, so their own box is much thinner than the cell.
    const int axis = int(bounds_of_photons(std::span(photons_).subspan(begin, end - begin)).majorAxis());
    const uint32_t middle = begin + (end - begin) / 2;
    std::nth_element(photons_.begin() + begin, photons_.begin() + middle, photons_.begin() + end,
                     [axis](const Photon& a, const Photon& b) { return a.position[axis] < b.position[axis]; });
    photons_[middle].split_axis = axis;
    if (end - begin > 8192) return parallel_invoke([&] { build(begin, middle); }, [&] { build(middle + 1, end); });
    build(begin, middle);
    build(middle + 1, end);
}

template <class Visit>
void PhotonTree::search(const Vec3& point, const float& radius2, const Visit& visit) const {
    struct Range {
        uint32_t begin, end;
        float distance2;  // to the plane that it lies behind
    };
    const auto test = [&](uint32_t index) {
        const float distance2 = (photons_[index].position - point).length2();
        if (distance2 < radius2) visit(index, distance2);
    };
    Range stack[40];
    stack[0] = {0, uint32_t(photons_.size()), 0};
    for (int top = 0; top >= 0; --top) {
        Range range = stack[top];
        if (range.distance2 >= radius2) continue;
        while (range.end - range.begin > photons_per_leaf) {
            const uint32_t middle = range.begin + (range.end - range.begin) / 2;
            const int axis = photons_[middle].split_axis;
            const float beyond = point[axis] - photons_[middle].position[axis];
            if (square(beyond) < radius2) test(middle);
            const bool low = beyond < 0;
            stack[top++] = {low ? middle + 1 : range.begin, low ? range.end : middle,
                            std::max(square(beyond), range.distance2)};
            range = {low ? range.begin : middle + 1, low ? middle : range.end, range.distance2};
        }
        for (uint32_t i = range.begin; i < range.end; ++i) test(i);
    }
}

void PhotonTree::find_nearest(const GatherSite& site, uint32_t count, float limit, Neighbours& result) const {
    // Candidates pile up and are thinned now and then, which is faster than keeping a heap.
    const auto keep_nearest = [&] {
        std::nth_element(result.found, result.found + count, result.found + result.count,
                         [](const Neighbour& a, const Neighbour& b) { return a.distance2 < b.distance2; });
        result.radius2 = result.found[count].distance2;
        result.count = count;
    };
    result.count = 0;
    result.radius2 = square(limit);
    search(site.point.position, result.radius2, [&](uint32_t index, float distance2) {
        if (!site.accepts(photons_[index])) return;
        result.found[result.count++] = {distance2, index};
        if (result.count == 2 * count) keep_nearest();
    });
    if (result.count > count) keep_nearest();
}

const Photon* PhotonTree::nearest(const GatherSite& site, float limit) const {
    const Photon* best = nullptr;
    float radius2 = square(limit);
    search(site.point.position, radius2, [&](uint32_t index, float distance2) {
        if (!site.accepts(photons_[index])) return;
        best = &photons_[index];
        radius2 = distance2;
    });
    return best;
}

}  // namespace kaustik
