#pragma once

#include <vector>

#include "materials/base/parameters/value.h"

namespace kaustik {

/// To the range from 0 to `high`; NaN becomes 0.
Vec3 clamped(const Vec3& colour, float high = 1);

/// From sRGB, as OBJ and PLY files hold them, to linear. They run to 255 if any is well above 1.
void decode_vertex_colours(std::vector<Vec3>& colours);

/// A colour or texture, multiplied by the mesh's vertex colours.
Value times_vertex_colour(const Value& colour);

/// For faces without a material: their vertex colours, or else null for the default.
Value fallback_material(bool has_vertex_colours);

}  // namespace kaustik
