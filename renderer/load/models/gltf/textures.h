#pragma once

#include <map>
#include <optional>

#include "renderer/load/models/find_file.h"
#include "renderer/load/models/gltf/document.h"

namespace kaustik {

/// A material's reference to a texture.
struct GltfTextureUse {
    template <class Info>
    GltfTextureUse(const Info& info)
        : texture(info.index), uv_set(info.texCoord), transform(info.extensions, "KHR_texture_transform") {}
    GltfTextureUse(const GltfSettings& info)
        : texture(info.index("index")),
          uv_set(std::max(info.index("texCoord"), 0)),
          transform(info["extensions"]["KHR_texture_transform"]) {}

    int texture, uv_set;
    GltfSettings transform;
};

class GltfTextures {
public:
    explicit GltfTextures(const GltfDocument& document) : document_(document) {}

    /// An image texture. Empty if none is named, or, with a warning, if its file is missing.
    std::optional<Value> texture(const GltfTextureUse& use);

private:
    std::optional<std::string> locate_image(int index);

    const GltfDocument& document_;
    FileFinder finder_;
    std::map<int, std::optional<std::string>> paths_;
};

}  // namespace kaustik
