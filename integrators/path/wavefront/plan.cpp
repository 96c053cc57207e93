#include <map>

#include "accel/machine/isa.h"
#include "integrators/path/wavefront/wave.h"

namespace kaustik {

// Each is in one of the copies of wide/kernels.cpp.
namespace wide::baseline {
extern const wavefront::Kernels path_kernels;
}
namespace wide::avx2 {
extern const wavefront::Kernels path_kernels;
}
namespace wide::avx512 {
extern const wavefront::Kernels path_kernels;
}

namespace wavefront {
namespace {

const Kernels& kernels_for([[maybe_unused]] Isa isa) {
#ifdef __x86_64__
    if (isa == Isa::avx512) return wide::avx512::path_kernels;
    if (isa == Isa::avx2) return wide::avx2::path_kernels;
#endif
    return wide::baseline::path_kernels;
}

/// The material that scatters on one side, if its recipe is all that it takes.
const Material* plain_material(const Finish& finish, bool front) {
    const Material& whole = *finish.material;
    if (finish.cut_out || finish.interior != 0 || finish.emission.varies() || whole.perturbs_normals()) return nullptr;
    const Material& side = whole.back && !front ? *whole.back : whole;
    return side.recipe.index() == 0 || side.perturbs_normals() ? nullptr : &side;
}

bool has_glass(const Finish& finish) {
    return finish.material->lobes.specular && finish.material->lobes.transmits;
}

Plan::Placement placement_of(const Scene& scene, uint32_t index) {
    const Surfaces& surfaces = scene.surfaces;
    const Instance& instance = surfaces.world.instances[index];
    const std::span<const uint32_t> slots = surfaces.slots_of(index);
    return {.mesh = instance.transformed ? nullptr : surfaces.world.geometry_of(index).mesh.get(),
            .finish = slots.size() == 1 ? int32_t(slots[0]) : -1,
            .flipped = instance.flipped,
            .needs_uv = std::ranges::any_of(slots, [&](uint32_t slot) { return surfaces.finishes[slot].textured; }),
            .touches = scene.flush.touches(index)};
}

}  // namespace

Plan::Plan(const IntegratorContext& context, uint32_t most_bounces, std::optional<TreeSettings> of_tree)
    : scene(context.scene),
      settings(context.settings),
      max_bounces(int32_t(std::min<uint32_t>(most_bounces, INT32_MAX))),
      tree(of_tree),
      shadows_cross_glass(tree && tree->glass_shadows && std::ranges::any_of(scene.surfaces.finishes, has_glass)),
      kernels(kernels_for(active_isa())) {
    std::map<const Material*, int32_t> groups;
    const auto side_of = [&](const Finish& finish, bool front) {
        const Material* material = plain_material(finish, front);
        // Recipes give neither the two specular rays of a tree, nor the albedo for its ambient term.
        if (!material || (tree && (material->own_lobes.specular || !is_black(scene.ambient)))) return Side();
        const auto [group, fresh] = groups.try_emplace(material, materials.size());
        if (fresh) materials.push_back(material);
        const bool emits = finish.emits && (front || finish.material->emits_from_back);
        return Side{group->second, traits_of(material->own_lobes), emits};
    };
    for (const Finish& finish : scene.surfaces.finishes)
        sides.push_back({side_of(finish, false), side_of(finish, true)});
    for (uint32_t instance = 0; instance < scene.surfaces.bindings.size(); ++instance)
        placements.push_back(placement_of(scene, instance));
}

}  // namespace wavefront
}  // namespace kaustik
