#pragma once

#include <vector>

#include "materials/parameters/load_context.h"
#include "materials/parameters/value.h"
#include "renderer/import/obj/chunk.h"

namespace kaustik {

/// Follows an OBJ file's `mtllib` and `usemtl` statements: sets the mesh's material slots, and returns the material
/// of each.
std::vector<Value> assign_materials(Mesh& mesh, const std::shared_ptr<const Source>& obj,
                                    const std::vector<ObjChunk::Setting>& libraries,
                                    const std::vector<ObjChunk::Setting>& uses, LoadContext& context);

}  // namespace kaustik
