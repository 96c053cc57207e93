#include "accel/accelerator.h"

#include "accel/embree/embree.h"
#include "accel/kernels/kernels.h"

namespace kaustik {

std::span<const AcceleratorType> accelerator_types() {
    static constexpr AcceleratorType types[] = {
        {"bvh", "a bounding volume hierarchy, eight wide, with spatial splits",
         [](const World& world, SplitMethod) {
             return kernels_for(active_isa()).bvh({world, build_bvh});
         }},
        {"kdtree", "a kd-tree with triangles clipped to its cells",
         [](const World& world, SplitMethod) {
             return kernels_for(active_isa()).kdtree({world, build_kdtree});
         }},
        {"embree", "Intel's Embree library", [](const World& world, SplitMethod) { return build_embree(world); }},
    };
    return types;
}

}  // namespace kaustik
