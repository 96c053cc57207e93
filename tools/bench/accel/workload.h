#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "accel/math/random.h"
#include "accel/world/accelerator.h"
#include "accel/world/world.h"

namespace kaustik::bench {

/// A world, and where its rays come from and go to.
struct Workload {
    std::string name;
    World world;
    /// Through a point of the unit square.
    std::function<Ray(const Vec2& film)> camera_ray;
    /// Toward some light; one with no length if there is none.
    std::function<Ray(const SurfacePoint& from, Random& random)> shadow_ray;
};

/// The same world with a moved copy of the mesh for each instance that stands still.
World flattened(const World& world);

struct RaySet {
    std::string_view name;
    bool any_hit;
    Coherence coherence = Coherence::scattered;
    std::vector<Ray> rays;
};

/// The camera, shadow and diffuse rays of a path tracer that sees only diffuse surfaces, in the order it traces them.
std::array<RaySet, 3> record_rays(const Workload& workload, const Accelerator& accelerator, int resolution);

}  // namespace kaustik::bench
