#pragma once

#include "renderer/scene/surfaces/flush_faces.h"

namespace kaustik {

/// The interiors that a path is inside, in the order it entered them (Schmidt and Budge 2002).
///
/// A closed mesh that crosses itself is entered twice and left twice, so it is filled throughout. An open one, such as
/// a teapot, is never inside itself: each of its faces lies between its interior and the surroundings.
class Nesting {
public:
    struct Entry {
        uint32_t interior;
        uint32_t instance : 31, closed : 1;

        bool operator==(const Entry&) const = default;

        static Entry of(const Surfaces& surfaces, const Finish& finish, uint32_t instance) {
            return {finish.interior, instance, surfaces.bindings[instance].closed};
        }
    };

    /// The interior that fills the space; 0 outside all shapes.
    uint32_t current(std::span<const Interior> interiors) const {
        uint32_t best = 0;
        for (const Entry& entry : entries())
            if (best == 0 || interiors[entry.interior].priority >= interiors[best].priority) best = entry.interior;
        return best;
    }

    std::span<const Entry> entries() const { return {count_ > few ? many_.data() : few_, count_}; }

    void cross(const Entry& boundary, bool entering);
    /// All of a stack of flush faces at once.
    void cross(const Surfaces& surfaces, const FlushFaces& flush, std::span<const Face> stack, const Vec3& direction);
    /// Returns whether there was such an interior to leave.
    bool leave(const Entry& boundary);

    /// The interior before the front side of a boundary that the path is about to cross.
    uint32_t outside_of(const Entry& boundary, bool entering, std::span<const Interior> interiors) const;

private:
    void enter(const Entry& boundary);
    void erase(uint32_t index);

    /// Copying a path allocates nothing unless it is inside more than these.
    static constexpr uint32_t few = 4;
    Entry few_[few]{};
    uint32_t count_ = 0;
    std::vector<Entry> many_;  // then holds them all
};

}  // namespace kaustik
