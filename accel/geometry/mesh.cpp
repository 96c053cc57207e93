#include "accel/geometry/mesh.h"

namespace kaustik {
namespace {

template <class T>
std::array<T, 3> at_corners(const Mesh& mesh, const CornerValues<T>& attribute, uint32_t triangle) {
    const Triangle& t = (attribute.indices.empty() ? mesh.triangles : attribute.indices)[triangle];
    return {attribute.values[t[0]], attribute.values[t[1]], attribute.values[t[2]]};
}

template <class T>
T interpolate(const std::array<T, 3>& corners, float u, float v) {
    return corners[0] + ((corners[1] - corners[0]) * u + (corners[2] - corners[0]) * v);
}

[[gnu::always_inline]] inline SurfacePoint flat_surface(const std::array<Vec3, 3>& corners, float u, float v) {
    // Double precision keeps the normal of a sliver, and of a triangle of any size.
    const Vec3d edge1 = Vec3d(corners[1]) - Vec3d(corners[0]);
    const Vec3d edge2 = Vec3d(corners[2]) - Vec3d(corners[0]);
    const Vec3d perpendicular = edge1.cross(edge2);
    const double length2 = perpendicular.length2();

    SurfacePoint point;
    point.position = Vec3(Vec3d(corners[0]) + edge1 * u + edge2 * v);
    point.normal = length2 > 0 ? Vec3(perpendicular * (1 / std::sqrt(length2))) : Vec3(0, 0, 1);
    point.shading_normal = point.normal;
    // The position is rounded once here and once when lifted. Intersection tests work relative to the ray's origin,
    // so their error grows with the triangle's size and not with its place.
    const float extent = max_component(abs(Vec3(edge1)) + abs(Vec3(edge2)));
    point.clearance = rounding_error * (3 * dot(abs(point.normal), abs(point.position)) + 12 * extent);
    return point;
}

}  // namespace

SurfacePoint triangle_surface(const std::array<Vec3, 3>& corners, float u, float v) {
    return flat_surface(corners, u, v);
}

Box3 Mesh::bounds() const {
    Box3 box;
    for (const Triangle& triangle : triangles)
        for (const uint32_t vertex : triangle) box.extendBy(positions[vertex]);
    return box;
}

SurfacePoint Mesh::surface(const Hit& hit) const {
    const auto copied = [&](const float* x) { return Vec3(x[0], x[3 * hit.stride], x[6 * hit.stride]); };
    SurfacePoint point = flat_surface(hit.corners ? std::array{copied(hit.corners), copied(hit.corners + hit.stride),
                                                               copied(hit.corners + 2 * hit.stride)}
                                                  : corners(hit.primitive),
                                      hit.u, hit.v);
    if (normals.empty()) return point;
    const Vec3 smooth = interpolate(at_corners(*this, normals, hit.primitive), hit.u, hit.v);
    if (smooth.length2() > 1e-8f) point.shading_normal = normalize(dot(smooth, point.normal) < 0 ? -smooth : smooth);
    return point;
}

Vec2 Mesh::uv_at(uint32_t triangle, float u, float v) const {
    return uvs.empty() ? Vec2(u, v) : interpolate(at_corners(*this, uvs, triangle), u, v);
}

SurfaceCoordinates Mesh::coordinates(uint32_t triangle, float u, float v) const {
    const auto uv = uvs.empty() ? std::array{Vec2(0, 0), Vec2(1, 0), Vec2(0, 1)} : at_corners(*this, uvs, triangle);
    SurfaceCoordinates result{interpolate(uv, u, v), Vec3(0), Vec3(0)};
    if (!colours.empty()) result.vertex_colour = interpolate(at_corners(*this, colours, triangle), u, v);

    const auto p = corners(triangle);
    const Vec2 step1 = uv[1] - uv[0], step2 = uv[2] - uv[0];
    const float inverse = 1 / step1.cross(step2);
    const Vec3 dp_du = ((p[1] - p[0]) * step2.y - (p[2] - p[0]) * step1.y) * inverse;
    const Vec3 dp_dv = ((p[2] - p[0]) * step1.x - (p[1] - p[0]) * step2.x) * inverse;
    if (is_finite(dp_du) && is_finite(dp_dv)) {
        result.dp_du = dp_du;
        result.dp_dv = dp_dv;
    }
    return result;
}

void reverse_winding(Mesh& mesh) {
    for (uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) reverse_winding(mesh, triangle);
}

void reverse_winding(Mesh& mesh, uint32_t triangle) {
    for (auto* indices : {&mesh.triangles, &mesh.normals.indices, &mesh.uvs.indices, &mesh.colours.indices})
        if (!indices->empty()) std::swap((*indices)[triangle][1], (*indices)[triangle][2]);
}

}  // namespace kaustik
