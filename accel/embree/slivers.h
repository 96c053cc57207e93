#pragma once

#include "accel/embree/api.h"
#include "accel/geometry/mesh.h"

namespace kaustik::embree {

/// The error of Embree's hit distance grows with a triangle's length over its width, until rays hit the surface that
/// they leave. If the mesh has such triangles, this has each hit on it confirmed in double precision.
void guard_slivers(RTCGeometry geometry, const Mesh& mesh);

}  // namespace kaustik::embree
