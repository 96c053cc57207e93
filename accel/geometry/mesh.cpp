#include "accel/geometry/mesh.h"

namespace kaustik {
namespace {

template <class T>
std::array<T, 3> at_corners(const Mesh& mesh, const CornerValues<T>& attribute, uint32_t triangle) {
    const Triangle& t = mesh.indices_in(attribute, triangle);
    return {attribute.values[t[0]], attribute.values[t[1]], attribute.values[t[2]]};
}

}  // namespace

Box3 Mesh::bounds() const {
    Box3 box;
    for (const Triangle& triangle : triangles)
        for (const uint32_t vertex : triangle) box.extendBy(positions[vertex]);
    return box;
}

SurfacePoint Mesh::surface(const Hit& hit) const {
    SurfacePoint point = triangle_surface(corners(hit), hit.u, hit.v);
    if (!normals.empty())
        point.shading_normal =
            smooth_normal(interpolate(at_corners(*this, normals, hit.primitive), hit.u, hit.v), point.normal);
    return point;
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
