#pragma once

#include "accel/embree/api.h"
#include "accel/world/world.h"

namespace kaustik::embree {

/// An instance that Embree cannot place itself, and calls back for: an analytic shape, or a mesh that moves or is
/// distorted.
struct UserInstance {
    const Instance* instance;
    const Shape* shape;  // or else
    RTCScene mesh;
    Box3 bounds;
};

/// The instance must stay where it is while the geometry lives.
RTCGeometry new_user_geometry(RTCDevice device, UserInstance& instance);

}  // namespace kaustik::embree
