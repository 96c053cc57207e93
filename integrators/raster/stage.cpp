#include "integrators/raster/stage.h"

#include "accel/machine/parallel.h"
#include "accel/shapes/triangle_tree.h"

namespace kaustik::raster {

Stage::Stage(const Scene& source, int sides)
    : scene(source), world(source.surfaces.world), models_(world.geometries.size()) {
    const std::vector<double> wanted = sides > 0 ? std::vector<double>(models_.size(), sides) : sides_by_size();
    // A plane's edge is then far less than a pixel below the horizon.
    const Vec3 reach(1e5f * (scene.bounds.radius + (scene.camera.position() - scene.bounds.centre).length()));
    std::vector<Box3> regions(models_.size());
    for (const uint32_t plane : world.unbounded()) {
        const Pose& pose = world.instances[plane].pose;
        // Centred exactly, for the corner in the middle is the only one that rounding does not move far.
        const Vec3 centre = pose.to_object.point(scene.bounds.centre), half = pose.to_object.magnitudes(reach);
        regions[world.instances[plane].geometry] = {centre - half, centre + half};
    }
    parallel_for(models_.size(), [&](size_t i) {
        const Geometry& geometry = world.geometries[i];
        models_[i].mesh = geometry.mesh
                              ? geometry.mesh
                              : std::make_shared<Mesh>(geometry.shape->tessellate(int(wanted[i]), regions[i]));
        models_[i].bounds = models_[i].mesh->bounds();
    });
}

/// For each geometry, so many that its outline strays by a small share of a pixel; fewer where there are very many.
std::vector<double> Stage::sides_by_size() const {
    constexpr double stray = 0.015, most_triangles = 4e6;
    const View view = View::of(scene.camera, Vec2(0), Vec2(0.5f), 0.5f, nearest());
    std::vector<double> sides(world.geometries.size());
    double triangles = 0;
    for (const Instance& instance : world.instances) {
        const Geometry& geometry = world.geometries[instance.geometry];
        if (!geometry.shape || geometry.is_unbounded()) continue;
        const Box3 box = instance.pose_at(0.5f).place(geometry.bounds());
        const double radius = max_component(box.size()) / 2;
        const double depth = std::max((box.center() - scene.camera.position()).length() - radius, radius / 8);
        const double own = std::min(pi * std::sqrt(radius / view.pixel_size_at(depth) / (2 * stray)), 512.);
        sides[instance.geometry] = std::max(sides[instance.geometry], own);
    }
    for (const Instance& instance : world.instances) triangles += sides[instance.geometry] * sides[instance.geometry];
    for (double& count : sides)
        count = std::max(count * std::sqrt(most_triangles / std::max(triangles, most_triangles)), 8.);
    return sides;
}

Vec2 Stage::weights_of(uint32_t instance, uint32_t triangle, const Vec3& point, float time) const {
    const Vec3 local = world.instances[instance].pose_at(time).to_object.point(point);
    return Vec2(nearest_weights(mesh_of(instance).corners(triangle), Vec3d(local)));
}

SurfacePoint Stage::surface(uint32_t instance, uint32_t triangle, const Vec3& point, const Vec2& weights,
                            float time) const {
    const Instance& placed = world.instances[instance];
    const Shape* shape = world.geometry_of(instance).shape.get();
    if (!shape) return placed.place(mesh_of(instance).surface(triangle, weights.x, weights.y), time);
    const Vec3 local = placed.transformed ? placed.pose_at(time).to_object.point(point) : point;
    return placed.place(shape->surface(local, primitive(instance, triangle)), time);
}

}  // namespace kaustik::raster
