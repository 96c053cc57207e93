#pragma once

#include <array>
#include <vector>

#include "accel/geometry/mesh.h"
#include "accel/tree/bounds.h"

namespace kaustik {

/// The box of a primitive, or of the part of it that is in a cell.
struct Piece {
    Bounds bounds;
    uint32_t member;
};

/// What one tree is built over, numbered from 0: first triangles, then objects. An object is an instance that the tree
/// knows only by its box.
///
/// The triangle test rounds, so it can report a hit slightly beside a triangle. The boxes given here are padded to
/// hold every such hit, but for an error relative to t that traversal allows for. So no tree can change an answer.
class Primitives {
public:
    void add_triangles(uint32_t instance, const Mesh& mesh);
    /// Only after all triangles.
    void add_object(uint32_t instance, const Box3& box);

    uint32_t size() const { return uint32_t(sources_.size()); }
    uint32_t triangle_count() const { return triangle_count_; }
    bool is_object(uint32_t primitive) const { return primitive >= triangle_count_; }

    uint32_t instance(uint32_t primitive) const { return parts_[sources_[primitive].part].instance; }
    /// Its index in its mesh.
    uint32_t triangle(uint32_t primitive) const { return sources_[primitive].triangle; }

    std::array<Vec3, 3> corners(uint32_t primitive) const {
        return parts_[sources_[primitive].part].mesh->corners(triangle(primitive));
    }

    Bounds bounds(uint32_t primitive) const;
    /// The box of the part that is inside a cell. It has no volume if there is none.
    Bounds bounds_within(uint32_t primitive, const Bounds& cell) const;
    /// All but those that are too far out to have a box.
    std::vector<Piece> pieces() const;

private:
    struct Part {
        uint32_t instance;
        const Mesh* mesh;
    };
    struct Source {
        uint32_t part, triangle;
    };

    std::vector<Part> parts_;
    std::vector<Source> sources_;
    std::vector<Bounds> object_bounds_;
    uint32_t triangle_count_ = 0;
};

}  // namespace kaustik
