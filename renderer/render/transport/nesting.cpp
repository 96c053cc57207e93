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

/// What one ray from a point tells of its surroundings.
struct Nesting::Lookout {
    Nesting around;
    bool is_clear;  // it left an interior or the scene, so no opaque surface can have hidden the answer
};

Nesting Nesting::at(const Scene& scene, const Anchor& point) {
    // Askew, to miss the edges of boxes. Upwards comes first, so that a sheet of water covers what is below it.
    static const Vec3 directions[]{{0.0123f, 0.99989f, 0.0081f},  {0.0081f, 0.0123f, 0.99989f},
                                   {0.99989f, 0.0081f, 0.0123f},  {0.0123f, 0.0081f, -0.99989f},
                                   {-0.99989f, 0.0123f, 0.0081f}, {0.0081f, -0.99989f, 0.0123f}};
    const Box3& box = scene.interiors_box;
    if (box.isEmpty()) return {};
    if (!scene.features.open_media) {
        const Ray up{point.lifted_toward(point.normal), directions[0]};
        const float rise = box.max.y - up.origin.y;
        if (rise < 0 || !box.intersects(Box3(up.origin, up.at(rise / up.direction.y)))) return {};
    }
    const Lookout above = look_from(scene, point, directions[0], false);
    if (above.is_clear || !scene.features.open_media) return above.around;
    // Walls may hold a medium on all sides but one. Its boundary there counts from wherever it can be seen.
    for (const Vec3& direction : std::span(directions).subspan(1)) {
        const Vec3 off_own_surface = direction - point.normal * (2 * std::min(dot(direction, point.normal), 0.f));
        if (const Lookout other = look_from(scene, point, off_own_surface, true); other.around.count_ > 0)
            return other.around;
    }
    return above.around;
}

Nesting::Lookout Nesting::look_from(const Scene& scene, const Anchor& point, const Vec3& direction, bool only_media) {
    Ray ray{point.lifted_toward(point.normal), direction, infinity, point.time};

    // Whatever the ray leaves without having entered it was around the point.
    Nesting entered, left;
    bool is_clear = true;
    constexpr int most_surfaces = 256;
    Hit hit;
    for (int i = 0; i < most_surfaces && scene.intersect(ray, hit); ++i) {
        const SurfacePoint surface = scene.surfaces.world.surface(ray, hit);
        const Finish& finish = scene.surfaces.finish(hit.instance, hit.primitive);
        const Entry boundary{finish.interior, hit.instance};
        if (boundary.interior == 0) {
            is_clear &= left.count_ > 0 || finish.material->lobes.transmits;
            if (only_media && !is_clear) break;
        } else if (dot(direction, surface.normal) < 0) {
            entered.cross(boundary, true);
        } else if (!entered.remove(boundary, false) && (!only_media || finish.material->invisible)) {
            left.cross(boundary, true);
        }
        ray = surface.ray_toward(direction);
    }
    std::reverse(left.entries_, left.entries_ + left.count_);
    return {left, is_clear || left.count_ > 0};
}

}  // namespace kaustik
