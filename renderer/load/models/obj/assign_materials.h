#pragma once

#include <vector>

#include "materials/base/files/load_context.h"
#include "materials/base/parameters/value.h"
#include "renderer/load/models/obj/chunk.h"

namespace kaustik {

/// Follows an OBJ file's `mtllib` and `usemtl` statements: sets the mesh's material slots, and returns the material
/// of each.
std::vector<Value> assign_materials(Mesh& mesh, const std::shared_ptr<const Source>& obj,
                                    const std::vector<ObjChunk::Setting>& libraries,
                                    const std::vector<ObjChunk::Setting>& uses, LoadContext& context);

}  // namespace kaustik
