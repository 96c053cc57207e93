#include "accel/embree/user_geometry.h"

namespace kaustik::embree {
namespace {

Ray local_ray(const UserInstance& user, const RTCRay& ray) {
    return user.instance->transformed ? user.instance->localise(from_embree(ray)) : from_embree(ray);
}

void bound_user(const RTCBoundsFunctionArguments* arguments) {
    const Box3& box = static_cast<const UserInstance*>(arguments->geometryUserPtr)->bounds;
    *arguments->bounds_o = {box.min.x, box.min.y, box.min.z, 0, box.max.x, box.max.y, box.max.z, 0};
}

void intersect_user(const RTCIntersectFunctionNArguments* arguments) {
    const auto& user = *static_cast<const UserInstance*>(arguments->geometryUserPtr);
    auto& query = *reinterpret_cast<RTCRayHit*>(arguments->rayhit);
    const Ray ray = local_ray(user, query.ray);
    RTCRayHit local{};
    if (user.shape) {
        const ShapeHit on = user.shape->intersect(ray);
        if (on.t == infinity) return;
        local.ray.tfar = on.t;
        local.hit.primID = on.part;
    } else if (!accepts(ray) || !intersect(user.mesh, ray, local)) {
        return;
    }
    query.ray.tfar = local.ray.tfar;
    query.hit = local.hit;
    query.hit.instID[0] = query.hit.geomID = arguments->geomID;
}

void occlude_user(const RTCOccludedFunctionNArguments* arguments) {
    const auto& user = *static_cast<const UserInstance*>(arguments->geometryUserPtr);
    auto& query = *reinterpret_cast<RTCRay*>(arguments->ray);
    const Ray ray = local_ray(user, query);
    if (user.shape ? user.shape->intersect(ray).t < infinity : accepts(ray) && occluded(user.mesh, ray))
        query.tfar = -infinity;
}

}  // namespace

RTCGeometry new_user_geometry(RTCDevice device, UserInstance& instance) {
    RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_USER);
    rtcSetGeometryUserPrimitiveCount(geometry, 1);
    rtcSetGeometryUserData(geometry, &instance);
    rtcSetGeometryBoundsFunction(geometry, bound_user, nullptr);
    rtcSetGeometryIntersectFunction(geometry, intersect_user);
    rtcSetGeometryOccludedFunction(geometry, occlude_user);
    return geometry;
}

}  // namespace kaustik::embree
