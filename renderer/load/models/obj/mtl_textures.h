#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "materials/base/parameters/value.h"
#include "renderer/load/models/find_file.h"
#include "renderer/load/models/obj/mtl.h"

namespace kaustik {

/// Turns the maps of one model's materials into image textures.
class MtlTextures {
public:
    MtlTextures(FileFinder& finder, Warnings& warnings, bool mesh_has_uvs)
        : finder_(finder), warnings_(warnings), mesh_has_uvs_(mesh_has_uvs) {}

    /// Empty if the material has no such map, or, with a warning, if the map cannot be used.
    std::optional<Value> texture(const MtlMaterial& material, const std::string& key, const Vec3& factor = Vec3(1));

    // MTL does not say what an image holds, so its pixels must.
    bool uses_alpha(const Value& texture) { return contents(texture).uses_alpha; }
    bool holds_normals(const Value& texture) { return contents(texture).holds_normals; }

private:
    struct Contents {
        bool uses_alpha = false, holds_normals = false;
    };

    const Contents& contents(const Value& texture);

    FileFinder& finder_;
    Warnings& warnings_;
    bool mesh_has_uvs_;
    std::set<std::string> warned_of_;
    std::map<std::string, Contents> contents_;
};

}  // namespace kaustik
