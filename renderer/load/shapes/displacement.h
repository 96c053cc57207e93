#pragma once

#include "renderer/load/shapes/shape_types.h"

namespace kaustik {

Parameter displacement_parameter();

/// Replaces the parts of a shape by finer meshes, moved along their normals as its "displacement" says.
void displace(ShapeParts& parts, const Parameters& shape, ModelLibrary& models);

}  // namespace kaustik
