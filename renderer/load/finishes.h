#pragma once

#include <map>

#include "materials/surfaces/material_library.h"
#include "renderer/scene/surfaces/surfaces.h"

namespace kaustik {

/// Adds finishes and their interiors to a scene's surfaces, each once.
class FinishMaker {
public:
    FinishMaker(Surfaces& surfaces, const Value& named_materials, LoadContext& context)
        : surfaces_(surfaces), library_(named_materials, context) {}

    /// The place in `Surfaces::finishes` for a shape's validated "material" and "emission", which may be null.
    uint32_t finish(const Value* material, const Value* emission);
    /// The place of a finish like another, but with its emission multiplied.
    uint32_t brightened(uint32_t finish, float factor);

private:
    std::shared_ptr<const Material> material_for(const Value* material, bool emits);
    uint32_t interior_index(const Interior& interior);

    Surfaces& surfaces_;
    MaterialLibrary library_;
    std::map<const Value*, std::shared_ptr<const Material>> materials_;
    std::map<std::pair<const Material*, const Value*>, uint32_t> finishes_;
    std::map<std::pair<uint32_t, float>, uint32_t> brightened_;
    std::map<std::array<float, 10>, uint32_t> interiors_;
};

}  // namespace kaustik
