#pragma once

#include <Imath/ImathMatrix.h>

#include "accel/geometry/mesh.h"

namespace kaustik {

/// Of the linear part; negative for a transform that mirrors.
double determinant(const Matrix& matrix);

/// About an axis through the origin, by the right-hand rule.
Matrix rotation_matrix(const Vec3d& axis, double degrees);

/// Moves a mesh for good, keeping its outside outside.
void apply_transform(Mesh& mesh, const Matrix& matrix);

}  // namespace kaustik
