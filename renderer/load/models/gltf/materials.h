#pragma once

#include "renderer/load/models/gltf/textures.h"

namespace kaustik {

struct GltfMaterial {
    Value settings;  // in the scene file's terms
    int uv_set = 0;  // the texture coordinates that it needs
};

/// docs/meshes.md gives the rules.
GltfMaterial map_gltf_material(const GltfDocument& document, int index, bool has_vertex_colours,
                               GltfTextures& textures);

}  // namespace kaustik
