#pragma once

#include <memory>
#include <vector>

#include "accel/geometry/mesh.h"
#include "accel/geometry/motion.h"
#include "accel/shapes/shape.h"

namespace kaustik {

/// A mesh or an analytic shape: exactly one of the two is set.
struct Geometry {
    std::shared_ptr<const Mesh> mesh;
    std::shared_ptr<const Shape> shape;

    Box3 bounds() const { return mesh ? mesh->bounds() : shape->bounds(); }
    bool is_unbounded() const { return shape && shape->bounds().isEmpty(); }

    /// Triangles, or parts of the shape.
    uint32_t primitive_count() const { return mesh ? uint32_t(mesh->triangles.size()) : shape->part_count(); }
    uint32_t material_slot(uint32_t primitive) const {
        return mesh ? mesh->material_slot(primitive) : shape->material_slot(primitive);
    }
};

/// One placement of a geometry.
struct Instance {
    uint32_t geometry = 0;
    bool transformed = false;              // if not, the geometry's space is the world's
    bool flipped = false;                  // the sides are swapped
    Pose pose;                             // at time 0
    std::shared_ptr<const Motion> motion;  // null if it stands still

    Pose pose_at(float time) const { return motion ? motion->pose_at(time) : pose; }

    /// The same ray in the geometry's space, with the same t.
    Ray localise(const Ray& ray) const { return motion ? motion->pose_at(ray.time).localise(ray) : pose.localise(ray); }
    /// A box in the geometry's space that holds a world box, at time 0.
    Box3 localise(const Box3& box) const { return Pose{pose.to_object, pose.to_world}.place(box); }

    /// A world box that holds the geometry's box at all times, with room for the rounding of `localise`.
    Box3 place(const Box3& local) const;
    SurfacePoint place(const SurfacePoint& local, float time) const;
};

/// Everything that a ray can hit. Instancing has one level: nested groups are multiplied out beforehand.
struct World {
    std::vector<Geometry> geometries;
    std::vector<Instance> instances;

    uint32_t add_geometry(Geometry geometry);
    uint32_t add_instance(uint32_t geometry, bool flipped = false);
    /// The matrix must be invertible.
    uint32_t add_instance(uint32_t geometry, const Matrix& to_world, bool flipped = false);
    uint32_t add_instance(uint32_t geometry, std::shared_ptr<const Motion> motion, bool flipped = false);

    const Geometry& geometry_of(uint32_t instance) const { return geometries[instances[instance].geometry]; }

    /// Of a shape with no end, it holds only the point nearest to the other shapes.
    Box3 bounds() const;
    /// The instances of shapes with no end.
    std::vector<uint32_t> unbounded() const;
    /// Ever larger cubes about `bounds`, for what must cover shapes with no end less and less densely. The last stands
    /// for the horizon.
    std::vector<Box3> surroundings() const;
    /// Counts a shared mesh once for each instance.
    uint64_t triangle_count() const;

    SurfacePoint surface(const Ray& ray, const Hit& hit) const;
    SurfaceCoordinates coordinates(const Hit& hit, const Anchor& point) const;
};

}  // namespace kaustik
