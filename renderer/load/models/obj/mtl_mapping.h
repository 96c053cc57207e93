#pragma once

#include "renderer/load/models/obj/mtl_textures.h"

namespace kaustik {

/// The mesh that a material is for.
struct MtlTarget {
    bool has_vertex_colours;
    float size;  // the diagonal of its bounds
};

/// The physical material that comes nearest, in the scene file's terms. docs/meshes.md gives the rules.
Value map_mtl(const MtlMaterial& material, const MtlTarget& target, MtlTextures& textures, Warnings& warnings);

}  // namespace kaustik
