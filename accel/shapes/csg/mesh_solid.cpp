#include "accel/shapes/csg/mesh_solid.h"

#include <numeric>

#include "accel/shapes/meshing/refine.h"

namespace kaustik {
namespace {

/// Of a triangle whose corners are seen from along a line, on which side of an edge the line passes. One that is on the
/// edge is moved by a hair, the same way for every edge, so that it crosses exactly one of the triangles that meet
/// there.
bool passes_left(const Vec3d& a, const Vec3d& b, double side) {
    return side != 0 ? side > 0 : a.y != b.y ? a.y > b.y : a.x < b.x;
}

/// Calls `visit(t, triangle, entering)` for each triangle that a line crosses, in no order.
template <class Visit>
void for_each_crossing(const TriangleTree& tree, const Line& line, double from, const Visit& visit) {
    const Vec3d& d = line.direction;
    const int z = std::abs(d.x) > std::max(std::abs(d.y), std::abs(d.z)) ? 0 : std::abs(d.y) > std::abs(d.z) ? 1 : 2;
    const int x = (z + 1) % 3, y = (z + 2) % 3;
    const Vec3d shear(d[x] / d[z], d[y] / d[z], 1 / d[z]);
    const auto seen = [&](const Vec3& corner) {
        const Vec3d p = Vec3d(corner) - line.origin;
        return Vec3d(p[x] - p[z] * shear.x, p[y] - p[z] * shear.y, p[z] * shear.z);
    };
    tree.for_each_along(BoxProbe(line, from), [&](uint32_t triangle) {
        const std::array<Vec3, 3> corners = tree.mesh().corners(triangle);
        const Vec3d a = seen(corners[0]), b = seen(corners[1]), c = seen(corners[2]);
        const double u = b.x * c.y - b.y * c.x, v = c.x * a.y - c.y * a.x, w = a.x * b.y - a.y * b.x;
        const bool left = passes_left(b, c, u);
        if (passes_left(c, a, v) != left || passes_left(a, b, w) != left) return;
        const double t = (u * a.z + v * b.z + w * c.z) / (u + v + w);
        if (t > from) visit(t, triangle, left == (d[z] < 0));
    });
}

Mesh facing_outwards(Mesh mesh) {
    if (signed_volume(mesh) < 0) reverse_sides(mesh);
    return mesh;
}

}  // namespace

MeshSolid::MeshSolid(Mesh closed) : tree_(facing_outwards(std::move(closed))), bounds_(mesh().bounds()) {
    const Vec3d size = Vec3d(bounds_.max) - Vec3d(bounds_.min);
    is_box_ = std::abs(signed_volume(mesh()) / (size.x * size.y * size.z) - 1) < 1e-12;
}

void MeshSolid::add_crossings(const Line& line, Crossings& crossings) const {
    constexpr uint32_t leaving = 1u << 31;
    const size_t first = crossings.size();
    for_each_crossing(tree_, line, -endless, [&](double t, uint32_t triangle, bool entering) {
        crossings.push_back({t, entering ? triangle : triangle | leaving});
    });
    std::sort(crossings.begin() + std::ptrdiff_t(first), crossings.end(),
              [](const Crossing& a, const Crossing& b) { return a.t != b.t ? a.t < b.t : a.part < b.part; });
    // Where the mesh overlaps itself, only the outermost faces count.
    size_t kept = first;
    int winding = 0;
    for (size_t i = first; i < crossings.size(); ++i) {
        const int before = winding;
        winding += crossings[i].part & leaving ? -1 : 1;
        if (before == 0 || winding == 0) crossings[kept++] = {crossings[i].t, crossings[i].part & ~leaving};
    }
    crossings.resize(kept - (winding != 0));
}

double MeshSolid::distance(const Vec3d& point) const {
    if (is_box_) return signed_distance_to_box(bounds_, point);
    int winding = 0;
    if (distance2_to_box(bounds_, point) == 0)
        for_each_crossing(tree_, {point, {0.13, 0.29, 1}}, 0,
                          [&](double, uint32_t, bool entering) { winding += entering ? -1 : 1; });
    return std::sqrt(tree_.nearest(point).distance2) * (winding != 0 ? -1 : 1);
}

SurfacePoint MeshSolid::surface(const Vec3& near, uint32_t part) const {
    const Vec2 weights(nearest_weights(mesh().corners(part), Vec3d(near)));
    return mesh().surface(part, weights.x, weights.y);
}

SurfaceCoordinates MeshSolid::coordinates(const Vec3& near, uint32_t part) const {
    const Vec2 weights(nearest_weights(mesh().corners(part), Vec3d(near)));
    return mesh().coordinates(part, weights.x, weights.y);
}

SurfacePoint MeshSolid::sample(const Vec2& u, uint32_t part) const {
    const float reach = std::sqrt(u.y);
    return mesh().surface(part, reach * (1 - u.x), reach * u.x);
}

float MeshSolid::area(const Vec3&, uint32_t part) const {
    return float(area_vector(mesh().corners(part)).length());
}

Mesh MeshSolid::tessellate(int, const Box3&) const {
    Mesh triangles = separate_triangles(mesh());
    triangles.colours = {};
    std::iota(triangles.material_slots.begin(), triangles.material_slots.end(), 0);
    return triangles;
}

}  // namespace kaustik
