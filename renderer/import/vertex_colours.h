#pragma once

#include <vector>

#include "accel/mesh.h"
#include "materials/parameters/value.h"

namespace kaustik {

/// From sRGB, as OBJ and PLY files hold them, to linear. They run to 255 if any is well above 1.
void decode_vertex_colours(std::vector<Vec3>& colours);

/// A colour or texture, multiplied by the mesh's vertex colours.
Value times_vertex_colour(const Value& colour);

/// For faces without a material: their vertex colours, or else null for the default.
Value material_for_bare_mesh(const Mesh& mesh);

}  // namespace kaustik
