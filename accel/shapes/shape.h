#pragma once

#include "accel/geometry/mesh.h"

namespace kaustik {

struct ShapeHit {
    float t = infinity;
    uint32_t part = 0;
};

/// A surface that is intersected analytically, in its own space. It is made of smooth parts, such as a cylinder's side
/// and caps, which are to it what triangles are to a mesh.
class Shape {
public:
    virtual ~Shape() = default;

    /// Empty if it has no end, which keeps it out of the accelerators' trees.
    virtual Box3 bounds() const = 0;
    /// Whether it encloses a space of finite size.
    virtual bool is_closed() const { return false; }
    virtual uint32_t part_count() const { return 1; }
    virtual uint32_t material_slot(uint32_t /*part*/) const { return 0; }

    /// The ray's first point on the surface; t is infinite if there is none.
    virtual ShapeHit intersect(const Ray& ray) const = 0;

    /// The point of a part that is nearest to one close by.
    virtual SurfacePoint surface(const Vec3& near, uint32_t part) const = 0;
    virtual SurfaceCoordinates coordinates(const Vec3& near, uint32_t part) const = 0;

    /// Maps the unit square onto a part, including whatever CSG has cut from it.
    virtual SurfacePoint sample(const Vec2& u, uint32_t part) const = 0;
    /// The inverse of the density of `sample`, at a point with this normal: the part's area, unless it is stretched.
    virtual float area(const Vec3& normal, uint32_t part) const = 0;

    /// Triangles with normals and uvs, whose `material_slots` hold the part that each belongs to. A full circle gets
    /// `detail` sides. A shape with no end covers `region`; the others ignore it.
    virtual Mesh tessellate(int detail, const Box3& region) const = 0;
};

}  // namespace kaustik
