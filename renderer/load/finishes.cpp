#include "renderer/load/finishes.h"

#include "materials/textures/arithmetic.h"

namespace kaustik {

std::shared_ptr<const Material> FinishMaker::material_for(const Value* material, bool emits) {
    static const Value grey = Value::object({{"type", "diffuse"}, {"albedo", 0.5}});
    static const Value black = Value::object({{"type", "diffuse"}, {"albedo", 0}});
    if (!material || material->is(Value::Kind::null)) material = emits ? &black : &grey;
    std::shared_ptr<const Material>& made = materials_[material];
    if (!made) made = library_.get(*material);
    return made;
}

uint32_t FinishMaker::interior_index(const Interior& interior) {
    const Rgb &a = interior.absorption, &s = interior.scattering;
    const auto [entry, fresh] = interiors_.try_emplace(
        {interior.ior, interior.abbe, a.x, a.y, a.z, s.x, s.y, s.z, interior.anisotropy, float(interior.priority)},
        uint32_t(surfaces_.interiors.size()));
    if (fresh) surfaces_.interiors.push_back(interior);
    return entry->second;
}

uint32_t FinishMaker::finish(const Value* material_value, const Value* emission) {
    const std::shared_ptr<const Material> material = material_for(material_value, emission != nullptr);
    const auto [entry, fresh] = finishes_.try_emplace({material.get(), emission}, uint32_t(surfaces_.finishes.size()));
    if (!fresh) return entry->second;

    Finish& finish = surfaces_.finishes.emplace_back();
    finish.material = material;
    finish.emission = emission ? library_.colour_texture(*emission) : material->emission;
    finish.interior = material->interior ? interior_index(*material->interior) : 0;
    finish.emits = !is_black(finish.emission.average());
    finish.cut_out = material->opacity.varies() || material->opacity.average().x < 1;
    finish.textured =
        material->textured || material->perturbs_normals() || material->opacity.varies() || finish.emission.varies();
    if (finish.emits && material->invisible)
        (emission ? emission : material_value)
            ->location.fail("a 'medium' has no surface, so it can have no 'emission'");
    return entry->second;
}

uint32_t FinishMaker::brightened(uint32_t finish, float factor) {
    if (!surfaces_.finishes[finish].emits) return finish;
    const auto [entry, fresh] = brightened_.try_emplace({finish, factor}, uint32_t(surfaces_.finishes.size()));
    if (fresh) {
        Finish copy = surfaces_.finishes[finish];
        copy.emission = multiplied(copy.emission, Texture(Rgb(factor)));
        copy.emits = factor > 0;
        surfaces_.finishes.push_back(std::move(copy));
    }
    return entry->second;
}

}  // namespace kaustik
