#include "accel/shapes/meshing/marching_cubes.h"

#include <utility>

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

// Bit i of a cube's corner is its side along axis i. An edge is numbered 3 × its lower corner + its axis.
using CubeTriangles = std::vector<std::array<int, 3>>;

int cube_edge(int a, int b) {
    return 3 * std::min(a, b) + (a ^ b) / 2;
}

/// On each face, a segment cuts off each run of corners that are inside. That depends on the face alone, so cubes that
/// share it agree, even in the ambiguous cases. The segments join into loops, which become fans.
CubeTriangles triangles_of_case(int inside) {
    std::array<int, 24> next;
    next.fill(-1);
    for (int face = 0; face < 6; ++face) {
        const int axis = face % 3, high = face / 3, base = high << axis;
        const int u = 1 << (axis + 2 - high) % 3, v = 1 << (axis + 1 + high) % 3;
        const int ring[]{base, base + u, base + u + v, base + v};  // counter-clockwise from outside
        const auto is_inside = [&](int i) { return (inside >> ring[i % 4] & 1) != 0; };
        for (int i = 0; i < 4; ++i) {
            if (is_inside(i) || !is_inside(i + 1)) continue;
            int last = i + 1;
            while (is_inside(last + 1)) ++last;
            next[cube_edge(ring[i], ring[(i + 1) % 4])] = cube_edge(ring[last % 4], ring[(last + 1) % 4]);
        }
    }
    CubeTriangles triangles;
    for (int first = 0; first < 24; ++first) {
        if (next[first] < 0) continue;
        int edge = std::exchange(next[first], -1);
        while (next[edge] != first) {
            triangles.push_back({first, edge, next[edge]});
            edge = std::exchange(next[edge], -1);
        }
        next[edge] = -1;
    }
    return triangles;
}

class CubeMarch {
public:
    CubeMarch(const std::function<double(const Vec3d&)>& field, const FieldGrid& grid) : field_(field), grid_(grid) {
        for (int inside = 0; inside < 256; ++inside) cases_[inside] = triangles_of_case(inside);
    }

    std::optional<Mesh> run(size_t most) {
        for (int z = 0; z < grid_.size.z; ++z) {
            std::swap(slices_[0], slices_[1]);
            sample(slices_[1], z);
            for (int y = 0; z > 0 && y + 1 < grid_.size.y; ++y)
                for (int x = 0; x + 1 < grid_.size.x; ++x) add_cube({x, y, z - 1});
            if (mesh_.triangles.size() > most) return {};
        }
        mesh_.positions.resize(cuts_.size());
        mesh_.normals.values.resize(cuts_.size());
        parallel_chunks(cuts_.size(), 1024, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) place_vertex(i);
        });
        return std::move(mesh_);
    }

private:
    static constexpr uint32_t no_vertex = UINT32_MAX;

    struct GridPoint {
        bool inside;
        std::array<uint32_t, 3> vertices;  // on the edges that start here
    };

    /// An edge that the surface crosses.
    struct Cut {
        Imath::V3i start;
        int axis;
    };

    Vec3d position(const Imath::V3i& point) const { return grid_.origin + Vec3d(point) * grid_.step; }

    void sample(std::vector<GridPoint>& slice, int z) const {
        const Imath::V3i& size = grid_.size;
        slice.resize(size_t(size.x) * size.y);
        parallel_chunks(slice.size(), 1024, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) {
                const int x = int(i % size.x), y = int(i / size.x);
                const bool border = x == 0 || y == 0 || z == 0 || x == size.x - 1 || y == size.y - 1 || z == size.z - 1;
                slice[i] = {!border && field_(position({x, y, z})) < 0, {no_vertex, no_vertex, no_vertex}};
            }
        });
    }

    void add_cube(const Imath::V3i& cube) {
        const auto at = [&](int corner) -> GridPoint& {
            return slices_[corner >> 2][size_t(cube.y + (corner >> 1 & 1)) * grid_.size.x + cube.x + (corner & 1)];
        };
        int inside = 0;
        for (int corner = 0; corner < 8; ++corner) inside |= at(corner).inside << corner;
        for (const std::array<int, 3>& edges : cases_[inside]) {
            Triangle& triangle = mesh_.triangles.emplace_back();
            for (int i = 0; i < 3; ++i) {
                const int corner = edges[i] / 3, axis = edges[i] % 3;
                uint32_t& vertex = at(corner).vertices[axis];
                if (vertex == no_vertex) {
                    vertex = uint32_t(cuts_.size());
                    cuts_.push_back({cube + Imath::V3i(corner & 1, corner >> 1 & 1, corner >> 2), axis});
                }
                triangle[i] = vertex;
            }
        }
    }

    /// A few steps of false position put it on the surface even where the field is far from linear.
    void place_vertex(size_t index) {
        Imath::V3i end = cuts_[index].start;
        ++end[cuts_[index].axis];
        Vec3d ends[]{position(cuts_[index].start), position(end)}, point;
        double values[]{field_(ends[0]), field_(ends[1])};
        for (int step = 0; step < 4; ++step) {
            const double share = values[0] == values[1] ? 0.5 : std::clamp(values[0] / (values[0] - values[1]), 0., 1.);
            point = ends[0] + (ends[1] - ends[0]) * share;
            const double value = field_(point);
            const int replaced = (value < 0) != (values[0] < 0);
            ends[replaced] = point;
            values[replaced] = value;
        }
        Vec3d gradient;
        for (int axis = 0; axis < 3; ++axis) {
            Vec3d step(0);
            step[axis] = grid_.step / 4;
            gradient[axis] = field_(point + step) - field_(point - step);
        }
        mesh_.positions[index] = Vec3(point);
        mesh_.normals.values[index] = Vec3(gradient.normalized());
    }

    const std::function<double(const Vec3d&)>& field_;
    const FieldGrid& grid_;
    std::array<CubeTriangles, 256> cases_;
    std::vector<GridPoint> slices_[2];
    std::vector<Cut> cuts_;
    Mesh mesh_;
};

}  // namespace

FieldGrid::FieldGrid(const Box3& box, int resolution) : step(double(max_component(box.size())) / resolution) {
    // Half a step outside, so that a flat face of the box lies between two layers of points.
    for (int axis = 0; axis < 3; ++axis) size[axis] = int(std::ceil(box.size()[axis] / step)) + 2;
    origin = Vec3d(box.center()) - Vec3d(size - Imath::V3i(1)) * (step / 2);
}

std::optional<Mesh> marching_cubes(const std::function<double(const Vec3d&)>& field, const FieldGrid& grid,
                                   size_t most) {
    return CubeMarch(field, grid).run(most);
}

}  // namespace kaustik
