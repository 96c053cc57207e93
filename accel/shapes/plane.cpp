#include "accel/shapes/plane.h"

#include "accel/shapes/grid_mesh.h"

namespace kaustik {

ShapeHit InfinitePlane::intersect(const Ray& ray) const {
    // Any farther, and the square of the distance would not fit a float.
    constexpr double horizon = 1e16;
    const Line line = Line::of(ray);
    const double t = -distance(line.origin) / line.direction.dot(axis_.z);
    return t * t * line.direction.length2() < horizon * horizon ? hit_within(ray, t) : ShapeHit{};
}

void InfinitePlane::add_crossings(const Line& line, Crossings& crossings) const {
    const double height = distance(line.origin), climb = line.direction.dot(axis_.z);
    if (climb == 0 && height >= 0) return;
    crossings.push_back({climb < 0 ? -height / climb : -endless, 0});
    crossings.push_back({climb > 0 ? -height / climb : endless, 0});
}

SurfacePoint InfinitePlane::point_at(double u, double v) const {
    // The last term keeps a plane through the origin from having no clearance at all.
    const double size = 1e-6 * (std::abs(u) + std::abs(v) + axis_.origin.length()) + 1e-20;
    return rounded_point(axis_.to_world({u, v, 0}), axis_.z, size);
}

SurfacePoint InfinitePlane::surface(const Vec3& near, uint32_t) const {
    const Vec3d local = axis_.to_local(Vec3d(near));
    return point_at(local.x, local.y);
}

SurfaceCoordinates InfinitePlane::coordinates(const Vec3& near, uint32_t) const {
    const Vec3 local(axis_.to_local(Vec3d(near)));
    return {{local.x, local.y}, Vec3(axis_.x), Vec3(axis_.y)};
}

Mesh InfinitePlane::tessellate(int, const Box3& region) const {
    const Vec3d centre = axis_.to_local(Vec3d(region.center()));
    const double width = Vec3d(region.size()).length();
    Mesh mesh;
    add_grid(mesh, 2, 2, 0, [&](int column, int row) {
        const Vec2d uv(centre.x + width * (column - 1) / 2, centre.y + width * (row - 1) / 2);
        return GridVertex{point_at(uv.x, uv.y).position, Vec3(axis_.z), Vec2(uv)};
    });
    return mesh;
}

}  // namespace kaustik
