#include "renderer/render/transport/nesting.h"

#include "renderer/scene/scene.h"

namespace kaustik {

bool Nesting::remove(const Entry& boundary, bool entering) {
    // A path may leave by another shape than it came in by: a box made of quads, or a flipped sphere as a bubble.
    uint32_t found = count_;
    for (uint32_t i = 0; i < count_; ++i) {
        if (entries_[i].interior != boundary.interior) continue;
        const bool same_shape = entries_[i].instance == boundary.instance;
        if (same_shape || !entering) found = i;
        if (same_shape) break;
    }
    if (found == count_) return false;
    std::copy(entries_ + found + 1, entries_ + count_, entries_ + found);
    --count_;
    return true;
}

void Nesting::cross(const Entry& boundary, bool entering) {
    remove(boundary, entering);
    if (!entering) return;
    if (count_ == capacity) remove(Entry(entries_[0]), true);
    entries_[count_++] = boundary;
}

uint32_t Nesting::outside_of(const Entry& boundary, bool entering, std::span<const Interior> interiors) const {
    if (count_ == 0) return 0;
    Nesting others = *this;
    others.remove(boundary, entering);
    return others.current(interiors);
}

Nesting Nesting::at(const Scene& scene, const Anchor& point) {
    // Upwards, so that a sheet of water counts as covering what is below it; askew, to miss the edges of boxes.
    const Vec3 up(0.0123f, 0.99989f, 0.0081f);
    const Box3& box = scene.interiors_box;
    Ray ray{point.lifted_toward(point.normal), up, infinity, point.time};
    const float rise = box.max.y - ray.origin.y;
    if (box.isEmpty() || rise < 0 || !box.intersects(Box3(ray.origin, ray.at(rise / up.y)))) return {};

    // Whatever the ray leaves without having entered it was around the point.
    Nesting entered, left;
    constexpr int most_surfaces = 256;
    Hit hit;
    for (int i = 0; i < most_surfaces && scene.intersect(ray, hit); ++i) {
        const SurfacePoint surface = scene.surfaces.world.surface(ray, hit);
        const Entry boundary{scene.surfaces.finish(hit.instance, hit.primitive).interior, hit.instance};
        if (boundary.interior != 0) {
            if (dot(up, surface.normal) < 0)
                entered.cross(boundary, true);
            else if (!entered.remove(boundary, false))
                left.cross(boundary, true);
        }
        ray = surface.ray_toward(up);
    }
    std::reverse(left.entries_, left.entries_ + left.count_);
    return left;
}

}  // namespace kaustik
