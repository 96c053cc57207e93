#include "accel/shapes/grid_mesh.h"
#include "accel/shapes/meshing/curved_surfaces.h"

namespace kaustik {
namespace {

struct PatchPoint {
    Vec3d position, normal;  // the normal is zero where the surface is degenerate
};

PatchPoint patch_point(std::span<const Curve> columns, int span, double u, double v) {
    std::array<Vec3d, highest_curve_degree + 1> positions, velocities;
    for (size_t i = 0; i < columns.size(); ++i) {
        const CurvePoint point = columns[i].at(span, v);
        positions[i] = point.position;
        velocities[i] = point.velocity;
    }
    const auto [position, along_u] = bezier_point({positions.data(), columns.size()}, u);
    const Vec3d along_v = bezier_point({velocities.data(), columns.size()}, u).position,
                normal = along_u.cross(along_v);
    return {position,
            normal.length() > 1e-10 * (along_u.length2() + along_v.length2()) ? normal.normalized() : Vec3d(0)};
}

}  // namespace

Mesh patch_mesh(std::span<const Curve> columns, int degree_along_u, const Imath::V2i& steps) {
    const Imath::V2i spans(int(columns.size() - 1) / degree_along_u, columns[0].span_count());
    Mesh mesh;
    for (int j = 0; j < spans.y; ++j)
        for (int i = 0; i < spans.x; ++i)
            add_grid(mesh, steps.x, steps.y, 0, [&](int column, int row) {
                const std::span<const Curve> own = columns.subspan(size_t(i) * degree_along_u, degree_along_u + 1);
                const double u = double(column) / steps.x, v = double(row) / steps.y;
                PatchPoint point = patch_point(own, j, u, v);
                if (point.normal == Vec3d(0))  // at a pole
                    point.normal = patch_point(own, j, std::lerp(u, 0.5, 1e-3), std::lerp(v, 0.5, 1e-3)).normal;
                return GridVertex{Vec3(point.position), Vec3(point.normal),
                                  Vec2(float((i + u) / spans.x), float((j + v) / spans.y))};
            });
    return mesh;
}

}  // namespace kaustik
