#include "accel/shapes/sphere.h"

#include "accel/shapes/grid_mesh.h"

namespace kaustik {

Box3 Sphere::bounds() const {
    return box_about(Vec3d(center_), Vec3d(radius_));
}

inline Vec2d Sphere::chord(const Line& line) const {
    // Measuring from the ray's closest approach avoids cancellation for small, distant spheres (Haines et al. 2019).
    const Vec3d from = line.origin - Vec3d(center_);
    const double inverse_length2 = 1 / line.direction.length2();
    const double closest = -from.dot(line.direction) * inverse_length2;
    return {closest, (double(radius_) * radius_ - (from + line.direction * closest).length2()) * inverse_length2};
}

ShapeHit Sphere::intersect(const Ray& ray) const {
    const Vec2d span = chord(Line::of(ray));
    if (!(span.y > 0)) return {};
    const double half = std::sqrt(span.y);
    return hit_within(ray, span.x > half ? span.x - half : span.x + half);
}

void Sphere::add_crossings(const Line& line, Crossings& crossings) const {
    const Vec2d span = chord(line);
    if (!(span.y > 0)) return;
    for (const double way : {-1, 1}) crossings.push_back({span.x + way * std::sqrt(span.y), 0});
}

SurfacePoint Sphere::facing(const Vec3d& normal) const {
    return rounded_point(Vec3d(center_) + normal * double(radius_), normal, radius_);
}

SurfacePoint Sphere::surface(const Vec3& near, uint32_t) const {
    const Vec3d outward = Vec3d(near) - Vec3d(center_);
    const double length2 = outward.length2();
    return facing(length2 > 0 ? outward * (1 / std::sqrt(length2)) : Vec3d(0, 1, 0));
}

SurfaceCoordinates Sphere::coordinates(const Vec3& near, uint32_t) const {
    const Vec3 n = surface(near, 0).normal;
    const float sin_polar = std::hypot(n.x, n.z);
    const Vec2 uv(0.5f + std::atan2(n.x, n.z) * (inv_pi / 2), std::atan2(sin_polar, -n.y) * inv_pi);
    const Vec3 east(n.z, 0, -n.x);
    const Vec3 north = sin_polar > 0 ? cross(n, east) / sin_polar : Vec3(0);
    return {uv, east * (2 * pi * radius_), north * (pi * radius_)};
}

SurfacePoint Sphere::sample(const Vec2& u, uint32_t) const {
    const float y = 2 * u.y - 1, ring = safe_sqrt(1 - y * y), longitude = 2 * pi * (u.x - 0.5f);
    return facing(Vec3d(ring * std::sin(longitude), y, ring * std::cos(longitude)).normalized());
}

Mesh Sphere::tessellate(int detail, const Box3&) const {
    Mesh mesh;
    const int rows = std::max(detail / 2, 2);
    add_grid(mesh, detail, rows, 0, [&](int column, int row) {
        const Vec2 uv(float(column) / float(detail), float(row) / float(rows));
        const float longitude = 2 * pi * (column == detail ? 0 : uv.x), ring = row == rows ? 0 : std::sin(pi * uv.y);
        const Vec3 normal(-ring * std::sin(longitude), -std::cos(pi * uv.y), -ring * std::cos(longitude));
        return GridVertex{center_ + normal * radius_, normal, uv};
    });
    return mesh;
}

}  // namespace kaustik
