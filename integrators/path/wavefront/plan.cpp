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

}  // namespace

Plan::Plan(const IntegratorContext& context, uint32_t most_bounces)
    : scene(context.scene),
      settings(context.settings),
      max_bounces(int32_t(std::min<uint32_t>(most_bounces, INT32_MAX))),
      kernels(kernels_for(active_isa())) {
    std::map<const Material*, int32_t> groups;
    const auto side_of = [&](const Finish& finish, bool front) {
        const Material* material = plain_material(finish, front);
        if (!material) return Side();
        const auto [group, fresh] = groups.try_emplace(material, materials.size());
        if (fresh) materials.push_back(material);
        const bool emits = finish.emits && (front || finish.material->emits_from_back);
        return Side{group->second, traits_of(material->own_lobes), material->textured,
                    emits ? finish.emission.average() : Rgb(0)};
    };
    for (const Finish& finish : scene.surfaces.finishes)
        sides.push_back({side_of(finish, false), side_of(finish, true)});
}

}  // namespace wavefront
}  // namespace kaustik
