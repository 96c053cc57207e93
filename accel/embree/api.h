#pragma once

// What differs between Embree 3 and 4, and conversions to and from their types.

#if KAUSTIK_EMBREE_VERSION >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include "accel/ray.h"

namespace kaustik::embree {

/// Embree aborts on rays, and drops boxes, with coordinates much beyond this.
inline constexpr float coordinate_limit = 1e18f;

/// False also for NaN.
inline bool is_within(const Vec3& v, float limit) {
    return std::abs(v.x) < limit && std::abs(v.y) < limit && std::abs(v.z) < limit;
}

/// Whether Embree can be given the ray.
inline bool accepts(const Ray& ray, float limit = coordinate_limit) {
    return is_within(ray.origin, limit) && is_within(ray.direction, limit) && ray.direction != Vec3(0) && ray.t_max > 0;
}

/// Embree's interval includes its ends, and ours does not.
inline RTCRay to_embree(const Ray& ray) {
    const Vec3 &o = ray.origin, &d = ray.direction;
    const float near = std::numeric_limits<float>::min(), time = ray.time > 0 ? std::min(ray.time, 1.f) : 0;
    return {o.x, o.y, o.z, near, d.x, d.y, d.z, time, ray.t_max * below_one, ~0u, 0, 0};
}

inline Ray from_embree(const RTCRay& ray) {
    return {{ray.org_x, ray.org_y, ray.org_z}, {ray.dir_x, ray.dir_y, ray.dir_z}, ray.tfar, ray.time};
}

inline bool intersect(RTCScene scene, const Ray& ray, RTCRayHit& query) {
    query.ray = to_embree(ray);
    query.hit.geomID = query.hit.instID[0] = RTC_INVALID_GEOMETRY_ID;
#if KAUSTIK_EMBREE_VERSION >= 4
    rtcIntersect1(scene, &query);
#else
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcIntersect1(scene, &context, &query);
#endif
    return query.hit.geomID != RTC_INVALID_GEOMETRY_ID;
}

inline bool occluded(RTCScene scene, const Ray& ray) {
    RTCRay query = to_embree(ray);
#if KAUSTIK_EMBREE_VERSION >= 4
    rtcOccluded1(scene, &query);
#else
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcOccluded1(scene, &context, &query);
#endif
    return query.tfar < 0;
}

}  // namespace kaustik::embree
