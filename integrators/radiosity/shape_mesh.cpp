#include "integrators/radiosity/shape_mesh.h"

#include <bit>

namespace kaustik::radiosity {
namespace {

float longest_side(const std::array<Vec3, 3>& p) {
    return std::max({(p[1] - p[0]).length(), (p[2] - p[1]).length(), (p[0] - p[2]).length()});
}

float distance2_to(const Box3& box, const Vec3& point) {
    if (box.isEmpty()) return infinity;
    float sum = 0;
    for (int axis = 0; axis < 3; ++axis)
        sum += square(std::max({0.f, box.min[axis] - point[axis], point[axis] - box.max[axis]}));
    return sum;
}

/// The weights of the point's foot in the triangle's plane, drawn into the triangle.
Vec3 foot_weights(const std::array<Vec3, 3>& p, const Vec3& point) {
    const Vec3d first(p[1] - p[0]), second(p[2] - p[0]), offset(point - p[0]), normal = first.cross(second);
    const double u = offset.cross(second).dot(normal) / normal.length2();
    const double v = first.cross(offset).dot(normal) / normal.length2();
    const Vec3d weights(std::max(1 - u - v, 0.0), std::max(u, 0.0), std::max(v, 0.0));
    return Vec3(weights / (weights.x + weights.y + weights.z));
}

}  // namespace

ShapeMesh::ShapeMesh(const Shape& shape, int levels) : shape_(&shape) {
    add_cells(Vec2(0), 1, levels);
    const size_t leaves = std::bit_ceil(mesh_.triangles.size());
    boxes_.resize(2 * leaves);
    for (uint32_t i = 0; i < mesh_.triangles.size(); ++i)
        for (const Vec3& corner : mesh_.corners(i)) boxes_[leaves + i].extendBy(corner);
    for (size_t i = 2 * leaves - 1; i > 1; --i) boxes_[i / 2].extendBy(boxes_[i]);
}

/// In Morton order, which keeps the heap's boxes small.
void ShapeMesh::add_cells(const Vec2& corner, float side, int levels) {
    if (levels == 0) {
        add_triangle({corner, corner + Vec2(side, 0), corner + Vec2(side)});
        add_triangle({corner, corner + Vec2(side), corner + Vec2(0, side)});
        return;
    }
    for (const Vec2& quarter : {Vec2(0, 0), Vec2(1, 0), Vec2(0, 1), Vec2(1, 1)})
        add_cells(corner + quarter * (side / 2), side / 2, levels - 1);
}

void ShapeMesh::add_triangle(const std::array<Vec2, 3>& square) {
    // Snapping closes the seams of the map.
    const Box3 bounds = shape_->bounds();
    const float step = max_component(bounds.size()) * 0x1p-14f;
    std::array<Vec3, 3> corners, normals;
    for (int i = 0; i < 3; ++i) {
        const SurfacePoint point =
            shape_->sample({std::min(square[i].x, below_one), std::min(square[i].y, below_one)}, 0);
        const Vec3 steps = (point.position - bounds.center()) / step;
        corners[i] = bounds.center() + Vec3(std::round(steps.x), std::round(steps.y), std::round(steps.z)) * step;
        normals[i] = point.normal;
    }
    // Left out are triangles that collapse at a pole, and those that span a jump from one face to another.
    const Vec3 middle = shape_->sample((square[0] + square[1] + square[2]) / 3, 0).position;
    const float longest = longest_side(corners);
    const double twice_area = Vec3d(corners[1] - corners[0]).cross(Vec3d(corners[2] - corners[0])).length();
    if (!(twice_area > 0) || (middle - (corners[0] + corners[1] + corners[2]) / 3).length() > longest / 4) return;
    const auto first = uint32_t(mesh_.positions.size());
    mesh_.positions.insert(mesh_.positions.end(), corners.begin(), corners.end());
    mesh_.normals.values.insert(mesh_.normals.values.end(), normals.begin(), normals.end());
    mesh_.triangles.push_back({first, first + 1, first + 2});
}

SurfacePoint ShapeMesh::surface(uint32_t triangle, float u, float v) const {
    const SurfacePoint flat = mesh_.surface(triangle, u, v);
    const float reach = longest_side(mesh_.corners(triangle)) / 2;
    Ray nearest{flat.position, flat.shading_normal, reach};
    Vec3 found = flat.position;
    for (int way = 0; way < 2; ++way, nearest.direction = -nearest.direction) {
        // Starting a little behind finds a surface that the triangle lies in.
        nearest.origin = flat.position - nearest.direction * (reach / 64);
        const float t = shape_->intersect(nearest).t;
        if (!(t < nearest.t_max)) continue;
        found = nearest.at(t);
        nearest.t_max = t;
    }
    return shape_->surface(found, 0);
}

Hit ShapeMesh::nearest(const Vec3& point) const {
    Hit best{infinity, 0, 0, 0, 0};
    search(1, shape_->surface(point, 0), best);
    return best;
}

/// `best.t` is a squared distance.
void ShapeMesh::search(size_t box, const SurfacePoint& point, Hit& best) const {
    if (box >= boxes_.size() / 2) {
        const auto triangle = uint32_t(box - boxes_.size() / 2);
        if (dot(mesh_.normals.values[3 * size_t(triangle)], point.normal) < 0) return;
        const std::array<Vec3, 3> p = mesh_.corners(triangle);
        const Vec3 w = foot_weights(p, point.position);
        const float distance2 = (p[0] - point.position + (p[1] - p[0]) * w.y + (p[2] - p[0]) * w.z).length2();
        if (distance2 < best.t) best = {distance2, w.y, w.z, triangle, 0};
        return;
    }
    const float distance2[]{distance2_to(boxes_[2 * box], point.position),
                            distance2_to(boxes_[2 * box + 1], point.position)};
    const int nearer = distance2[1] < distance2[0];
    for (const int child : {nearer, 1 - nearer})
        if (distance2[child] < best.t) search(2 * box + child, point, best);
}

}  // namespace kaustik::radiosity
