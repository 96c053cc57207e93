#pragma once

#include <Imath/ImathMatrix.h>

#include "accel/geometry/mesh.h"

namespace kaustik {

/// Of the linear part; negative for a transform that mirrors.
double determinant(const Matrix& matrix);

/// Moves a mesh for good, keeping its outside outside.
void apply_transform(Mesh& mesh, const Matrix& matrix);

}  // namespace kaustik
