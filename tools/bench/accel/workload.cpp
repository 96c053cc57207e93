#include "tools/bench/accel/workload.h"

#include "accel/shapes/sphere.h"

namespace kaustik::bench {

World flattened(const World& world) {
    World flat = world;
    for (Instance& instance : flat.instances) {
        const auto& shared = world.geometries[instance.geometry].mesh;
        if (!shared || !instance.transformed || instance.motion) continue;
        auto mesh = std::make_shared<Mesh>(Mesh{shared->positions, shared->triangles});
        for (Vec3& position : mesh->positions) position = instance.pose.to_world.point(position);
        instance = {flat.add_geometry({mesh})};
    }
    return flat;
}

std::array<RaySet, 3> record_rays(const Workload& workload, const Accelerator& accelerator, int resolution) {
    constexpr int max_bounces = 4;
    RaySet camera{"camera", false, Coherence::side_by_side}, shadow{"shadow", true}, diffuse{"diffuse", false};
    const Sphere unit_sphere(Vec3(0), 1);
    Random random(1);
    for (int pixel = 0; pixel < resolution * resolution; ++pixel) {
        const int row = pixel / resolution, column = pixel % resolution;
        const Vec2 film{float(column) + random.uniform(), float(row) + random.uniform()};
        Ray ray = camera.rays.emplace_back(workload.camera_ray(film / float(resolution)));
        Hit hit;
        for (int bounce = 0; bounce < max_bounces && accelerator.intersect(ray, hit); ++bounce) {
            const SurfacePoint point = workload.world.surface(ray, hit);
            const Vec3 up = dot(point.normal, ray.direction) < 0 ? point.normal : -point.normal;
            const Ray to_light = workload.shadow_ray(point, random);
            if (to_light.t_max > 0 && dot(to_light.direction, up) > 0) shadow.rays.push_back(to_light);
            const Vec3 direction = up + unit_sphere.sample({random.uniform(), random.uniform()}, 0).normal;
            ray = diffuse.rays.emplace_back(point.ray_toward(direction.normalized()));
        }
    }
    return {std::move(camera), std::move(shadow), std::move(diffuse)};
}

}  // namespace kaustik::bench
