#include "renderer/load/description/framing.h"

namespace kaustik {
namespace {

/// Whether flat faces at the bottom cover a fair part of the footprint.
bool stands_along(const Mesh& mesh, const Box3& bounds, int axis) {
    const Vec3d size = bounds.size();
    const double bottom = bounds.min[axis] + 0.02 * size[axis];
    double base_area = 0;
    for (uint32_t i = 0; i < mesh.triangles.size(); ++i)
        if (const auto p = mesh.corners(i); std::max({p[0][axis], p[1][axis], p[2][axis]}) <= bottom)
            base_area += std::abs(Vec3d(p[1] - p[0]).cross(Vec3d(p[2] - p[0]))[axis]) / 2;
    return base_area > 0.05 * size[(axis + 1) % 3] * size[(axis + 2) % 3];
}

/// Calls `visit` with points that enclose the model: its vertices, or the corners of the box of a repeated piece.
template <class Visit>
void for_each_extreme(const Model& model, const Matrix& transform, const Visit& visit) {
    std::vector<uint32_t> uses(model.pieces.size());
    for (const Model::Placement& placement : model.placements) ++uses[placement.piece];
    std::vector<Box3> boxes(model.pieces.size());
    for (const Model::Placement& placement : model.placements) {
        const Matrix matrix = placement.to_model * transform;
        const Mesh& mesh = *model.pieces[placement.piece].mesh;
        if (uses[placement.piece] == 1) {
            std::vector<bool> is_used(mesh.positions.size());
            for (const Triangle& triangle : mesh.triangles)
                for (const uint32_t vertex : triangle) is_used[vertex] = true;
            for (size_t vertex = 0; vertex < is_used.size(); ++vertex)
                if (is_used[vertex]) visit(Vec3d(mesh.positions[vertex]) * matrix);
            continue;
        }
        Box3& box = boxes[placement.piece];
        if (box.isEmpty()) box = mesh.bounds();
        for (int i = 0; i < 8; ++i)
            visit(Vec3d((i & 1 ? box.max : box.min).x, (i & 2 ? box.max : box.min).y, (i & 4 ? box.max : box.min).z) *
                  matrix);
    }
}

}  // namespace

UpAxis guess_up_axis(const Model& model) {
    if (model.is_up_certain) return model.up;
    const Mesh& mesh = *model.pieces[0].mesh;
    const Box3 bounds = mesh.bounds();
    const UpAxis other = model.up == UpAxis::y ? UpAxis::z : UpAxis::y;
    const bool is_slab = bounds.size()[int(other)] < 0.5f * max_component(bounds.size());
    return !is_slab && stands_along(mesh, bounds, int(other)) && !stands_along(mesh, bounds, int(model.up)) ? other
                                                                                                            : model.up;
}

Value framing_camera(const Model& model, const Matrix& to_world, const Viewpoint& viewpoint) {
    const Vec3d back(viewpoint.direction), right = Vec3d(0, 1, 0).cross(back).normalized(), up = back.cross(right);
    constexpr double filled = 0.88;
    const double slope_y = filled * std::tan(radians(viewpoint.fov_degrees / 2)),
                 slope_x = slope_y * viewpoint.aspect_ratio;

    // Each point bounds the camera's place by a cone. Two planes on each axis bound them all, and meet where the camera
    // is nearest.
    Imath::Box2d reach;
    Imath::Box3d box;
    for_each_extreme(model, to_world, [&](const Vec3d& point) {
        const Vec3d p(point.dot(right), point.dot(up), point.dot(back));
        box.extendBy(p);
        reach.max = {std::max(reach.max.x, p.x + slope_x * p.z), std::max(reach.max.y, p.y + slope_y * p.z)};
        reach.min = {std::min(reach.min.x, p.x - slope_x * p.z), std::min(reach.min.y, p.y - slope_y * p.z)};
    });
    const Imath::V2d half = (reach.max - reach.min) / 2;
    // A model without extent still needs a camera apart from it.
    const double clearance = std::max({0.05 * box.size().length(), 1e-5 * box.center().length(), 1e-12});
    const double depth = std::max({half.x / slope_x, half.y / slope_y, box.max.z + clearance});
    const Vec3d on_axis = right * reach.center().x + up * reach.center().y;
    return Value::object({{"type", "perspective"},
                          {"position", Vec3(on_axis + back * depth)},
                          {"look_at", Vec3(on_axis + back * box.center().z)},
                          {"fov", viewpoint.fov_degrees}});
}

}  // namespace kaustik
