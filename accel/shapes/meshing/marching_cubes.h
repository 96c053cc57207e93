#pragma once

#include <functional>
#include <optional>

#include "accel/geometry/mesh.h"

namespace kaustik {

/// The points at which a field is sampled.
struct FieldGrid {
    Vec3d origin;
    double step;
    Imath::V3i size;

    /// With `resolution` cells along the box's longest side, and points outside it all round.
    FieldGrid(const Box3& box, int resolution);
    double point_count() const { return double(size.x) * size.y * size.z; }
};

/// The closed surface around where a field is negative, with normals from its gradient (Lorensen and Cline 1987).
/// The field is called from many threads. Nothing is returned if there would be more than `most` triangles.
std::optional<Mesh> marching_cubes(const std::function<double(const Vec3d&)>& field, const FieldGrid& grid,
                                   size_t most);

}  // namespace kaustik
