#pragma once

#include "accel/math/wide_records.h"
#include "integrators/path/wavefront/wave.h"

// The twin of `Mesh::surface`.

namespace kaustik::wide::KAUSTIK_ISA {

/// Some numbers for each lane, which scalar code writes and vectors read.
template <size_t count>
struct Rows {
    alignas(Floats) float values[count][width]{};

    void set(size_t first, size_t lane, const Vec3& v) {
        for (int axis = 0; axis < 3; ++axis) values[first + axis][lane] = v[axis];
    }
    Floats operator[](size_t row) const { return Floats::load(values[row]); }
    Vec3s vector(size_t first) const { return {(*this)[first], (*this)[first + 1], (*this)[first + 2]}; }
};

inline void locate_vector(wavefront::Wave& wave, size_t first, size_t count) {
    const Hit* hits = &wave.hits[first];
    const Mesh* meshes[width]{};
    uint32_t smooth = 0, mapped = 0;
    Rows<9> corners;
    Rows<2> weights;
    for (size_t lane = 0; lane < count; ++lane) {
        const Hit& hit = hits[lane];
        if (!hit.exists()) continue;
        const wavefront::Plan::Placement& placement = wave.plan.placements[hit.instance];
        const Mesh* mesh = meshes[lane] = placement.mesh;
        if (!mesh) continue;
        const std::array<Vec3, 3> own = mesh->corners(hit);
        for (size_t i = 0; i < 3; ++i) corners.set(3 * i, lane, own[i]);
        weights.values[0][lane] = hit.u;
        weights.values[1][lane] = hit.v;
        smooth |= uint32_t(!mesh->normals.empty()) << lane;
        mapped |= uint32_t(placement.needs_uv) << lane;
    }

    // In loops of their own, with nothing to guess, the cache misses of all lanes overlap.
    Rows<9> normals;
    each_bit(smooth, [&](size_t lane) {
        const Mesh& mesh = *meshes[lane];
        const Triangle& indices = mesh.indices_in(mesh.normals, hits[lane].primitive);
        for (size_t i = 0; i < 3; ++i) normals.set(3 * i, lane, mesh.normals.values[indices[i]]);
    });
    each_bit(mapped, [&](size_t lane) { wave.arrivals[first + lane].uv = meshes[lane]->uv_at(hits[lane]); });

    SurfacePointOf<Floats> point =
        triangle_surface<Floats>({corners.vector(0), corners.vector(3), corners.vector(6)}, weights[0], weights[1]);
    if (smooth)
        point.shading_normal = smooth_normal(
            interpolate(std::array{normals.vector(0), normals.vector(3), normals.vector(6)}, weights[0], weights[1]),
            point.normal);
    scatter(count, point, [&](size_t lane) -> SurfacePoint& { return wave.arrivals[first + lane].point; });
}

inline void locate_hits(wavefront::Wave& wave) {
    for (size_t first = 0; first < wave.hits.size(); first += width)
        locate_vector(wave, first, std::min(width, wave.hits.size() - first));
}

}  // namespace kaustik::wide::KAUSTIK_ISA
