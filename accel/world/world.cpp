#include "accel/world/world.h"

#include "accel/geometry/transform.h"

namespace kaustik {

Box3 Instance::place(const Box3& local) const {
    if (!transformed || local.isEmpty()) return local;
    return motion ? motion->sweep(local) : pose.place(local);
}

SurfacePoint Instance::place(const SurfacePoint& local, float time) const {
    SurfacePoint point = !transformed ? local : motion ? motion->pose_at(time).place(local) : pose.place(local);
    point.time = time;
    if (flipped) {
        point.normal = -point.normal;
        point.shading_normal = -point.shading_normal;
    }
    return point;
}

uint32_t World::add_geometry(Geometry geometry) {
    geometries.push_back(std::move(geometry));
    return static_cast<uint32_t>(geometries.size() - 1);
}

uint32_t World::add_instance(uint32_t geometry, bool flipped) {
    return add_instance(geometry, Matrix(), flipped);
}

uint32_t World::add_instance(uint32_t geometry, const Matrix& to_world, bool flipped) {
    instances.push_back({geometry, to_world != Matrix(), flipped, Pose::of(to_world)});
    return static_cast<uint32_t>(instances.size() - 1);
}

uint32_t World::add_instance(uint32_t geometry, std::shared_ptr<const Motion> motion, bool flipped) {
    instances.push_back({geometry, true, flipped, motion->pose_at(0), std::move(motion)});
    return static_cast<uint32_t>(instances.size() - 1);
}

Box3 World::bounds() const {
    std::vector<Box3> local;
    local.reserve(geometries.size());
    for (const Geometry& geometry : geometries) local.push_back(geometry.bounds());
    Box3 box;
    for (const Instance& instance : instances) box.extendBy(instance.place(local[instance.geometry]));

    const bool only_unbounded = box.isEmpty();
    const Vec3 centre = only_unbounded ? Vec3(0) : box.center();
    for (const uint32_t index : unbounded()) {
        const Instance& instance = instances[index];
        const SurfacePoint foot = geometry_of(index).shape->surface(instance.pose.to_object.point(centre), 0);
        const Vec3 position = instance.place(foot, 0).position, margin(only_unbounded ? 1.f : 0.f);
        box.extendBy(Box3(position - margin, position + margin));
    }
    return box;
}

std::vector<uint32_t> World::unbounded() const {
    std::vector<uint32_t> found;
    for (uint32_t i = 0; i < instances.size(); ++i)
        if (geometry_of(i).is_unbounded()) found.push_back(i);
    return found;
}

std::vector<Box3> World::surroundings() const {
    const Box3 box = bounds();
    std::vector<Box3> cubes;
    for (int step = 0; step < 7; ++step) {
        const Vec3 reach(std::ldexp(max_component(box.size()), 2 * step));
        cubes.emplace_back(box.center() - reach, box.center() + reach);
    }
    return cubes;
}

uint64_t World::triangle_count() const {
    uint64_t count = 0;
    for (const Instance& instance : instances)
        if (const auto& mesh = geometries[instance.geometry].mesh) count += mesh->triangles.size();
    return count;
}

SurfacePoint World::surface(const Ray& ray, const Hit& hit) const {
    const Instance& instance = instances[hit.instance];
    const Geometry& geometry = geometries[instance.geometry];
    if (geometry.mesh) return instance.place(geometry.mesh->surface(hit), ray.time);
    const Vec3 near = (instance.transformed ? instance.localise(ray) : ray).at(hit.t);
    return instance.place(geometry.shape->surface(near, hit.primitive), ray.time);
}

SurfaceCoordinates World::coordinates(const Hit& hit, const Anchor& point) const {
    const Pose pose = instances[hit.instance].pose_at(point.time);
    const Geometry& geometry = geometry_of(hit.instance);
    SurfaceCoordinates result = geometry.mesh
                                    ? geometry.mesh->coordinates(hit.primitive, hit.u, hit.v)
                                    : geometry.shape->coordinates(pose.to_object.point(point.position), hit.primitive);
    result.dp_du = pose.to_world.vector(result.dp_du);
    result.dp_dv = pose.to_world.vector(result.dp_dv);
    return result;
}

}  // namespace kaustik
