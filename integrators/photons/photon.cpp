#include "integrators/photons/photon.h"

namespace kaustik {

bool GatherSite::sees(const Scene& scene, const Anchor& other) const {
    const Vec3 offset = other.position - point.position;
    const float distance = offset.length();
    if (distance <= 4 * point.clearance) return true;
    Anchor upper = point, lower = other;
    if (dot(lower.normal, point.normal) < 0) lower.normal = -lower.normal;
    // One end is raised just enough to clear the surface's own curve. The lower end stays, or the ray would miss a
    // sheet that lies close over it.
    const float rise = dot(offset, point.normal), bend = (lower.normal - point.normal).length();
    if (rise > 0) std::swap(upper, lower);
    const float lift = 2 * upper.clearance + std::abs(rise) + distance * (0.03f + bend / 2);
    const Vec3 from = upper.position + upper.normal * lift, to = lower.position + lower.normal * (2 * lower.clearance);
    return !scene.occluded({from, to - from, 1, point.time});
}

}  // namespace kaustik
