#pragma once

#include <array>
#include <vector>

#include "accel/geometry/surface.h"

namespace kaustik {

using Triangle = std::array<uint32_t, 3>;

/// Optional values at the corners of a mesh's triangles.
template <class T>
struct CornerValues {
    std::vector<T> values;
    std::vector<Triangle> indices;  // per triangle; when empty, the values are indexed as the positions are

    bool empty() const { return values.empty(); }
};

/// Indexed triangles, counter-clockwise seen from the front. Positions are finite and indices are in range;
/// triangles may be degenerate.
struct Mesh {
    std::vector<Vec3> positions;
    std::vector<Triangle> triangles;
    CornerValues<Vec3> normals;  // of unit length, or zero where the surface is flat
    CornerValues<Vec2> uvs;
    CornerValues<Vec3> colours;            // linear
    std::vector<uint32_t> material_slots;  // per triangle; when empty, all are 0

    std::array<Vec3, 3> corners(uint32_t triangle) const {
        const Triangle& t = triangles[triangle];
        return {positions[t[0]], positions[t[1]], positions[t[2]]};
    }

    uint32_t material_slot(uint32_t triangle) const { return material_slots.empty() ? 0 : material_slots[triangle]; }

    Box3 bounds() const;
    SurfacePoint surface(uint32_t triangle, float u, float v) const { return surface({0, u, v, triangle, 0}); }
    SurfacePoint surface(const Hit& hit) const;
    Vec2 uv_at(uint32_t triangle, float u, float v) const;
    SurfaceCoordinates coordinates(uint32_t triangle, float u, float v) const;
};

/// The flat surface of a triangle, where its second and third corners have the weights u and v.
SurfacePoint triangle_surface(const std::array<Vec3, 3>& corners, float u, float v);

void reverse_winding(Mesh& mesh);
void reverse_winding(Mesh& mesh, uint32_t triangle);

}  // namespace kaustik
