#include "accel/embree/slivers.h"

namespace kaustik::embree {
namespace {

struct Facet {
    Vec3d corner, edge1, edge2;

    Facet(const Mesh& mesh, uint32_t triangle) {
        const std::array<Vec3, 3> corners = mesh.corners(triangle);
        corner = corners[0];
        edge1 = Vec3d(corners[1]) - corner;
        edge2 = Vec3d(corners[2]) - corner;
    }

    Vec3d normal() const { return edge1.cross(edge2); }
    bool is_sliver() const { return edge1.length2() + edge2.length2() > 8 * normal().length(); }
};

void confirm_hit(const RTCFilterFunctionNArguments* arguments) {
    const auto& query = *reinterpret_cast<const RTCRay*>(arguments->ray);
    const Facet facet(*static_cast<const Mesh*>(arguments->geometryUserPtr),
                      reinterpret_cast<const RTCHit*>(arguments->hit)->primID);
    const Ray ray = from_embree(query);
    const double t = (facet.corner - Vec3d(ray.origin)).dot(facet.normal()) / Vec3d(ray.direction).dot(facet.normal());
    if (!(t > 0 && t <= std::bit_cast<float>(query.id))) arguments->valid[0] = 0;
}

}  // namespace

void guard_slivers(RTCGeometry geometry, const Mesh& mesh) {
    for (uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) {
        if (!Facet(mesh, triangle).is_sliver()) continue;
        rtcSetGeometryUserData(geometry, const_cast<Mesh*>(&mesh));
        rtcSetGeometryIntersectFilterFunction(geometry, confirm_hit);
        rtcSetGeometryOccludedFilterFunction(geometry, confirm_hit);
        return;
    }
}

}  // namespace kaustik::embree
