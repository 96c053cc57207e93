#pragma once

#include <map>
#include <memory>
#include <string>

#include "materials/surfaces/material.h"
#include "materials/textures/texture_library.h"

namespace kaustik {

const Family& material_family();

namespace types {

/// A material's name, or a material written in place.
Type material();

}  // namespace types

/// Makes the materials of one scene. All values must be validated. Once constructed, it is thread-safe.
class MaterialLibrary {
public:
    /// Makes every member of the object `named_materials`, used or not, so that none hides a mistake.
    MaterialLibrary(const Value& named_materials, LoadContext& context);

    std::shared_ptr<const Material> get(const Value& name_or_object);
    Texture colour_texture(const Value& value) { return textures_.make(value, TextureUse::colour); }
    Texture data_texture(const Value& value) { return textures_.make(value, TextureUse::data); }

private:
    struct Named {
        const Value* description;  // only during construction
        std::shared_ptr<const Material> material;
        bool started = false;
    };

    bool names_only_made_ones(const Value& material) const;
    /// In parallel, for the sake of their images.
    void make_ready_ones();
    std::shared_ptr<const Material> make(const Value& object, const std::string& name);

    TextureLibrary textures_;
    std::map<std::string, Named> named_;
    size_t unfinished_ = 0;  // named materials that are waiting for their parts
};

}  // namespace kaustik
