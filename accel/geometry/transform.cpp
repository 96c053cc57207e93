#include "accel/geometry/transform.h"

namespace kaustik {

double determinant(const Matrix& matrix) {
    return matrix.fastMinor(0, 1, 2, 0, 1, 2);
}

Matrix rotation_matrix(const Vec3d& axis, double degrees) {
    Matrix matrix = Matrix().setAxisAngle(axis, degrees * (std::numbers::pi / 180));
    // Whole quarter turns are exact, so that walls stay axis-aligned and meet without gaps.
    if (std::fmod(degrees, 90) == 0)
        for (int i = 0; i < 9; ++i)
            if (double& entry = matrix[i / 3][i % 3]; std::abs(entry) < 1e-14) entry = 0;
    return matrix;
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
