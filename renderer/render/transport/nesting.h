#pragma once

#include <span>

#include "materials/optics/interior.h"

namespace kaustik {

class Scene;
struct Anchor;

/// The interiors that a path is inside, in the order it entered them (Schmidt and Budge 2002).
///
/// A shape is never inside itself, so every face of a mesh that is open or crosses itself, as a teapot does, still
/// lies between its interior and the surroundings.
class Nesting {
public:
    struct Entry {
        uint32_t interior, instance;
    };

    /// What surrounds a point, on its front side. Traces rays if it could be inside anything.
    static Nesting at(const Scene& scene, const Anchor& point);

    /// The interior that fills the space; 0 outside all shapes.
    uint32_t current(std::span<const Interior> interiors) const {
        uint32_t best = 0;
        for (uint32_t i = 0; i < count_; ++i)
            if (best == 0 || interiors[entries_[i].interior].priority >= interiors[best].priority)
                best = entries_[i].interior;
        return best;
    }

    void cross(const Entry& boundary, bool entering);

    /// The interior before the front side of a boundary that the path is about to cross.
    uint32_t outside_of(const Entry& boundary, bool entering, std::span<const Interior> interiors) const;

private:
    struct Lookout;
    /// With `only_media`, it stops at an opaque surface, and leaves out solids that have a surface of their own.
    static Lookout look_from(const Scene& scene, const Anchor& point, const Vec3& direction, bool only_media);

    /// Returns whether it found something to take out.
    bool remove(const Entry& boundary, bool entering);

    static constexpr uint32_t capacity = 8;
    Entry entries_[capacity]{};
    uint32_t count_ = 0;
};

}  // namespace kaustik
