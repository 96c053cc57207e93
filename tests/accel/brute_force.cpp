#include "brute_force.h"

#include "accel/tree/ray_frame.h"

namespace kaustik::testing {
namespace {

TriangleHit exact_triangle_hit(const std::array<Vec3, 3>& corners, const RayFrame& ray) {
    const auto shear = [&](const Vec3& corner) {
        const Float4 p = to_float4(corner) - ray.origin;
        const float z = p[ray.z_axis];
        return ShearedCorner<double>{p[ray.x_axis] - z * ray.shear_x, p[ray.y_axis] - z * ray.shear_y, z};
    };
    return intersect_sheared(shear(corners[0]), shear(corners[1]), shear(corners[2]), ray.direction_z);
}

double certain_triangle_hit(const std::array<Vec3d, 3>& p, const Ray& ray, double tolerance) {
    const Vec3d origin(ray.origin), direction(ray.direction), normal = (p[1] - p[0]).cross(p[2] - p[0]).normalized();
    const double t = (p[0] - origin).dot(normal) / direction.dot(normal);
    const double slack = tolerance / std::abs(direction.dot(normal));
    if (!(t > slack)) return infinity;
    for (int i = 0; i < 3; ++i) {
        const Vec3d inward = normal.cross(p[(i + 1) % 3] - p[i]).normalized();
        if (!((origin + direction * t - p[i]).dot(inward) > slack * direction.length())) return infinity;
    }
    return t + slack;
}

}  // namespace

std::optional<Hit> exact_hit(const World& world, const Ray& ray) {
    std::optional<Hit> best;
    const auto offer = [&](const Hit& hit) {
        if (hit.t > 0 && hit.t < (best ? best->t : ray.t_max)) best = hit;
    };
    for (uint32_t i = 0; i < world.instances.size(); ++i) {
        const Ray local = world.instances[i].transformed ? world.instances[i].localise(ray) : ray;
        const Geometry& geometry = world.geometry_of(i);
        const RayFrame frame(local);
        if (geometry.shape) {
            const ShapeHit hit = geometry.shape->intersect(local);
            offer({hit.t, 0, 0, hit.part, i});
        }
        for (uint32_t triangle = 0; geometry.mesh && triangle < geometry.mesh->triangles.size(); ++triangle) {
            const TriangleHit hit = exact_triangle_hit(geometry.mesh->corners(triangle), frame);
            offer({hit.t, hit.u, hit.v, triangle, i});
        }
    }
    return best;
}

double certain_hit(const World& world, const Ray& ray, double tolerance) {
    double best = infinity;
    for (const Instance& instance : world.instances) {
        const Geometry& geometry = world.geometries[instance.geometry];
        const Pose pose = instance.pose_at(ray.time);
        if (geometry.shape) {
            const double t = geometry.shape->intersect(pose.localise(ray)).t;
            best = std::min(best, t + tolerance / ray.direction.length());
            continue;
        }
        for (uint32_t triangle = 0; triangle < geometry.mesh->triangles.size(); ++triangle) {
            const std::array<Vec3, 3> local = geometry.mesh->corners(triangle);
            const auto corner = [&](int i) { return Vec3d(pose.to_world.point(local[i])); };
            best = std::min(best, certain_triangle_hit({corner(0), corner(1), corner(2)}, ray, tolerance));
        }
    }
    return best < ray.t_max ? best : infinity;
}

}  // namespace kaustik::testing
