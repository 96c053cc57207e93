#pragma once

#include "renderer/render/transport/path.h"

// What both a path's own rays and its shadow rays need to know of the faces that they meet.

namespace kaustik {

/// More cut-outs than this in a row count as opaque, so that no ray can go on for ever.
inline constexpr int most_crossings = 1024;

/// What a surface means to a path that meets it.
struct Path::Boundary {
    bool real = true;  // if not, the path goes straight on
    float eta = 1;
    bool disperses = false;
};

[[gnu::always_inline]] inline Path::Boundary Path::meet(const Finish& finish, uint32_t outside) const {
    const Interior &inner = scene_->surfaces.interiors[finish.interior], &outer = scene_->surfaces.interiors[outside];
    if (finish.material->invisible || (outside != 0 && outer.priority > inner.priority)) return {.real = false};
    return {true, inner.ior_at(wavelength_) / outer.ior_at(wavelength_), inner.abbe > 0 || outer.abbe > 0};
}

[[gnu::always_inline]] inline Path::Boundary Path::meet_alone(const Finish& finish, uint32_t instance, bool entering,
                                                              const Nesting& nesting) const {
    if (finish.interior == 0) return {};
    const Surfaces& surfaces = scene_->surfaces;
    return meet(finish,
                nesting.outside_of(Nesting::Entry::of(surfaces, finish, instance), entering, surfaces.interiors));
}

inline Path::Boundary Path::meet_in_stack(const Face& face, bool entering, std::span<const Face> stack,
                                          const Nesting& before, const Nesting& after) const {
    // Faces of one shape that lie back to back are inside it, or bound nothing.
    const auto cancels = [&](const Face& other) {
        return other.hit.instance == face.hit.instance && other.finish == face.finish &&
               dot(other.point.normal, face.point.normal) < 0;
    };
    if (face.finish->interior == 0) return {};
    if (face.finish->material->lobes.transmits && std::any_of(stack.begin(), stack.end(), cancels))
        return {.real = false};
    return entering ? meet_alone(*face.finish, face.hit.instance, true, before)
                    : meet(*face.finish, after.current(scene_->surfaces.interiors));
}

/// A hole leads into a solid as its surface does. But a clear sheet, such as a leaf, has nothing behind it to enter.
inline void Path::pass_through_hole(const Finish& finish, uint32_t instance, bool entering, Nesting& nesting) const {
    if (finish.interior == 0) return;
    const auto boundary = Nesting::Entry::of(scene_->surfaces, finish, instance);
    if (!entering || boundary.closed || scene_->surfaces.interiors[finish.interior].is_murky())
        nesting.cross(boundary, entering);
}

}  // namespace kaustik
