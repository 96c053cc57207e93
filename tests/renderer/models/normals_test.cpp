#include "renderer/load/models/normals.h"

#include <doctest/doctest.h>

namespace kaustik::test {
namespace {

/// The three faces of a 1 × 2 × 4 box that meet at the origin, with no vertex shared.
Mesh box_corner() {
    const Vec3 o(0), x(-1, 0, 0), y(0, -2, 0), z(0, 0, -4);
    return {{o, x, y, o, y, z, o, z, x}, {{0, 1, 2}, {3, 4, 5}, {6, 7, 8}}};
}

Vec3 corner_normal(NormalWeight weight, float crease_degrees) {
    Mesh mesh = box_corner();
    compute_normals(mesh, weight, crease_degrees);
    return mesh.surface(0, 0, 0).shading_normal;
}

}  // namespace

TEST_CASE("computed normals are weighted by angle or by area") {
    CHECK(corner_normal(NormalWeight::angle, 180).equalWithAbsError(Vec3(1).normalized(), 1e-6f));
    CHECK(corner_normal(NormalWeight::area, 180).equalWithAbsError(Vec3(4, 2, 1).normalized(), 1e-6f));
}

TEST_CASE("edges sharper than the crease angle stay sharp") {
    CHECK(corner_normal(NormalWeight::angle, 89) == Vec3(0, 0, 1));
    CHECK(corner_normal(NormalWeight::angle, 90).equalWithAbsError(Vec3(1).normalized(), 1e-6f));
}

}  // namespace kaustik::test
