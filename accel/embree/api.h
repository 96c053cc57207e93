#pragma once

// What differs between Embree 3 and 4, and conversions to and from their types.

#if KAUSTIK_EMBREE_VERSION >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <bit>

#include "accel/geometry/ray.h"

namespace kaustik::embree {

/// Embree aborts on rays, and drops boxes, with coordinates much beyond this.
inline constexpr float coordinate_limit = 1e18f;

inline constexpr float just_above_zero = std::numeric_limits<float>::min();

/// False also for NaN.
inline bool is_within(const Vec3& v, float limit) {
    return std::abs(v.x) < limit && std::abs(v.y) < limit && std::abs(v.z) < limit;
}

/// Whether Embree can be given the ray.
inline bool accepts(const Ray& ray, float limit = coordinate_limit) {
    return is_within(ray.origin, limit) && is_finite(ray.direction) && ray.direction != Vec3(0) && ray.t_max > 0;
}

/// A power of two that brings a direction's length into the range that Embree can handle.
inline float direction_scale(const Ray& ray) {
    const float length = max_component(abs(ray.direction));
    return length > 0x1p-20f && length < 0x1p20f ? 1 : std::ldexp(1.f, std::min(-std::ilogb(length), 127));
}

/// Embree's interval includes its ends, and ours does not. The ray's ID keeps its first end for filters to see.
inline RTCRay to_embree(const Ray& ray, float near, float scale) {
    const Vec3 o = ray.origin, d = ray.direction * scale;
    const float far = ray.t_max / scale * below_one;
    const float time = ray.time > 0 ? std::min(ray.time, 1.f) : 0;
    return {o.x, o.y, o.z, near, d.x, d.y, d.z, time, far, ~0u, std::bit_cast<uint32_t>(far), 0};
}

inline Ray from_embree(const RTCRay& ray) {
    return {{ray.org_x, ray.org_y, ray.org_z}, {ray.dir_x, ray.dir_y, ray.dir_z}, ray.tfar, ray.time};
}

inline bool intersect(RTCScene scene, const Ray& ray, RTCRayHit& query, float near = just_above_zero) {
    const float scale = direction_scale(ray);
    query.ray = to_embree(ray, near, scale);
    query.hit.geomID = query.hit.instID[0] = RTC_INVALID_GEOMETRY_ID;
#if KAUSTIK_EMBREE_VERSION >= 4
    rtcIntersect1(scene, &query);
#else
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcIntersect1(scene, &context, &query);
#endif
    query.ray.tfar *= scale;
    return query.hit.geomID != RTC_INVALID_GEOMETRY_ID;
}

inline bool occluded(RTCScene scene, const Ray& ray, float near = just_above_zero) {
    RTCRay query = to_embree(ray, near, direction_scale(ray));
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
