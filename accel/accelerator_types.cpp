#include "accel/embree/embree.h"
#include "accel/kernels/kernels.h"
#include "accel/world/accelerator.h"
#include "accel/world/unbounded.h"

namespace kaustik {

std::span<const AcceleratorType> accelerator_types() {
    static constexpr AcceleratorType types[] = {
        {"bvh", "a bounding volume hierarchy, eight wide, with spatial splits",
         [](const World& world, SplitMethod method) {
             const auto build = [=](const Primitives& all) { return build_bvh(all, method); };
             return with_unbounded(world, kernels_for(active_isa()).bvh({world, build}));
         },
         SplitMethod::sah},
        {"kdtree", "a kd-tree with triangles clipped to its cells",
         [](const World& world, SplitMethod method) {
             const auto build = [=](const Primitives& all) { return build_kdtree(all, method); };
             return with_unbounded(world, kernels_for(active_isa()).kdtree({world, build}));
         },
         SplitMethod::sah},
        {"grid", "a uniform grid, with finer ones in its crowded cells",
         [](const World& world, SplitMethod) {
             return with_unbounded(world, kernels_for(active_isa()).grid({world, build_grid}));
         }},
        {"octree", "a loose octree",
         [](const World& world, SplitMethod) {
             return with_unbounded(world, kernels_for(active_isa()).octree({world, build_octree}));
         }},
        {"embree", "Intel's Embree library",
         [](const World& world, SplitMethod) { return with_unbounded(world, build_embree(world)); }},
    };
    return types;
}

}  // namespace kaustik
