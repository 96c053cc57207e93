#pragma once

#include <array>
#include <vector>

#include "accel/geometry/triangle.h"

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

    /// From the accelerator's copy, if it has one.
    std::array<Vec3, 3> corners(const Hit& hit) const {
        if (!hit.corners) return corners(hit.primitive);
        const auto copied = [&](const float* x) { return Vec3(x[0], x[3 * hit.stride], x[6 * hit.stride]); };
        return {copied(hit.corners), copied(hit.corners + hit.stride), copied(hit.corners + 2 * hit.stride)};
    }

    /// The places of a triangle's corners among some values.
    template <class T>
    const Triangle& indices_in(const CornerValues<T>& attribute, uint32_t triangle) const {
        return (attribute.indices.empty() ? triangles : attribute.indices)[triangle];
    }

    Vec2 uv_at(const Hit& hit) const {
        if (uvs.empty()) return {hit.u, hit.v};
        const Triangle& t = indices_in(uvs, hit.primitive);
        return interpolate(std::array{uvs.values[t[0]], uvs.values[t[1]], uvs.values[t[2]]}, hit.u, hit.v);
    }

    uint32_t material_slot(uint32_t triangle) const { return material_slots.empty() ? 0 : material_slots[triangle]; }

    Box3 bounds() const;
    SurfacePoint surface(uint32_t triangle, float u, float v) const { return surface({0, u, v, triangle, 0}); }
    SurfacePoint surface(const Hit& hit) const;
    SurfaceCoordinates coordinates(uint32_t triangle, float u, float v) const;
};

void reverse_winding(Mesh& mesh);
void reverse_winding(Mesh& mesh, uint32_t triangle);

}  // namespace kaustik
