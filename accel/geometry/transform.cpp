#include "accel/geometry/transform.h"

namespace kaustik {

double determinant(const Matrix& matrix) {
    return matrix.fastMinor(0, 1, 2, 0, 1, 2);
}

void apply_transform(Mesh& mesh, const Matrix& matrix) {
    for (Vec3& position : mesh.positions) position = Vec3(Vec3d(position) * matrix);
    const Matrix for_normals = matrix.inverse().transposed();
    for (Vec3& normal : mesh.normals.values) {
        Vec3d moved;
        for_normals.multDirMatrix(Vec3d(normal), moved);
        normal = Vec3(moved.normalized());
    }
    if (determinant(matrix) < 0) reverse_winding(mesh);
}

}  // namespace kaustik
