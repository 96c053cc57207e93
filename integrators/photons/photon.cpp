#include "integrators/photons/photon.h"

namespace kaustik {

bool GatherSite::sees(const Scene& scene, const Photon& photon) const {
    const Vec3 offset = photon.position - point.position;
    const float distance = offset.length();
    if (distance <= 4 * point.clearance) return true;
    Vec3 normal = photon.normal.unpack();
    if (dot(normal, point.normal) < 0) normal = -normal;
    // The ray is raised just enough to clear the surface's own curve between the two points.
    const float lift = 2 * point.clearance + std::abs(dot(offset, point.normal)) +
                       distance * (0.02f + (normal - point.normal).length() / 2);
    const Vec3 from = point.position + point.normal * lift;
    return !scene.occluded({from, photon.position + normal * lift - from, 1, point.time});
}

}  // namespace kaustik
