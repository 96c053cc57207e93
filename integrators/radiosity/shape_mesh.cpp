#include "integrators/radiosity/shape_mesh.h"

namespace kaustik::radiosity {

SurfacePoint ShapeMesh::surface(uint32_t triangle, float u, float v) const {
    return shape_->surface(mesh().surface(triangle, u, v).position, part_of(triangle));
}

Hit ShapeMesh::nearest(const Vec3& point, uint32_t part) const {
    const SurfacePoint on = shape_->surface(point, part);
    // Not the face round an edge, nor the far side of a thin wall.
    const auto faces_alike = [&](uint32_t triangle) {
        return dot(mesh().normals.values[mesh().triangles[triangle][0]], on.shading_normal) > 0.5f;
    };
    const TriangleTree::Nearest found = tree_.nearest(Vec3d(on.position), faces_alike);
    return {float(found.distance2), float(found.weights.x), float(found.weights.y), found.triangle, 0};
}

}  // namespace kaustik::radiosity
