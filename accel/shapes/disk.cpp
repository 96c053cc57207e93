#include "accel/shapes/disk.h"

namespace kaustik {

ShapeHit Disk::intersect(const Ray& ray) const {
    const Line line = axis_.to_local(Line::of(ray));
    const double t = (height_ - line.origin.z) / line.direction.z;
    const Vec3d point = line.at(t);
    const double radius2 = point.x * point.x + point.y * point.y;
    return radius2 <= radius_ * radius_ && radius2 >= inner_radius_ * inner_radius_ ? hit_within(ray, t) : ShapeHit{};
}

SurfacePoint Disk::surface(const Vec3& near, uint32_t) const {
    const Vec3d local = axis_.to_local(Vec3d(near));
    return rounded_point(axis_.to_world({local.x, local.y, height_}), axis_.z * facing_, radius_);
}

SurfaceCoordinates Disk::coordinates(const Vec3& near, uint32_t) const {
    const Vec3d local = axis_.to_local(Vec3d(near)) / (2 * radius_);
    return {Vec2(float(0.5 + local.x), float(0.5 + facing_ * local.y)), Vec3(axis_.x * (2 * radius_)),
            Vec3(axis_.y * (2 * facing_ * radius_))};
}

SurfacePoint Disk::sample(const Vec2& u, uint32_t) const {
    const Vec2d place(radius_by_area(inner_radius_, radius_, u.y), height_);
    return rounded_point(axis_.origin + axis_.swept(place, axis_.outward_at(u.x)), axis_.z * facing_, radius_);
}

float Disk::area(const Vec3&, uint32_t) const {
    return float(std::numbers::pi * (radius_ * radius_ - inner_radius_ * inner_radius_));
}

void Disk::add_to(Mesh& mesh, int detail, uint32_t part) const {
    const size_t first = mesh.positions.size();
    const int rows = rows_along(radius_ - inner_radius_, radius_, detail);
    axis_.add_sheet(mesh, detail, rows, part, [&](int row) {
        return meridian(std::lerp(inner_radius_, radius_, double(facing_ > 0 ? rows - row : row) / rows));
    });
    for (size_t i = first; i < mesh.positions.size(); ++i) mesh.uvs.values[i] = coordinates(mesh.positions[i], 0).uv;
}

Mesh Disk::tessellate(int detail, const Box3&) const {
    Mesh mesh;
    add_to(mesh, detail, 0);
    return mesh;
}

}  // namespace kaustik
