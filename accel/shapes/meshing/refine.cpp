#include "accel/shapes/meshing/refine.h"

#include <unordered_map>
#include <utility>

namespace kaustik {
namespace {

class Refinement {
public:
    using Test = std::function<bool(const Vec3&, const Vec3&, uint32_t)>;

    Refinement(Mesh& mesh, const Test& splits, size_t most) : mesh_(mesh), splits_(splits), most_(most) {}

    void add(const Triangle& t, uint32_t slot) {
        slot_ = slot;
        add(t, {urge(t[0], t[1]), urge(t[1], t[2]), urge(t[2], t[0])}, 0);
    }

private:
    /// The square of an edge's length if it is to be split, or else 0.
    float urge(uint32_t from, uint32_t to) const {
        const Vec3 &a = mesh_.positions[from], &b = mesh_.positions[to], middle = (a + b) / 2;
        return middle != a && middle != b && splits_(a, b, slot_) ? (b - a).length2() : 0;
    }

    uint32_t midpoint(uint32_t a, uint32_t b) {
        const auto [entry, fresh] = midpoints_.try_emplace(uint64_t(std::min(a, b)) << 32 | std::max(a, b));
        if (fresh) return entry->second = add_between(mesh_, a, b, 0.5f);
        const uint32_t vertex = entry->second;
        midpoints_.erase(entry);  // both sides have had it
        return vertex;
    }

    void add(const Triangle& t, const std::array<float, 3>& urges, int depth) {
        constexpr int deepest = 96;
        const size_t edge = std::max_element(urges.begin(), urges.end()) - urges.begin();
        if (urges[edge] == 0 || depth == deepest || mesh_.triangles.size() > most_) {
            mesh_.triangles.push_back(t);
            mesh_.material_slots.push_back(slot_);
            return;
        }
        const uint32_t a = t[edge], b = t[(edge + 1) % 3], c = t[(edge + 2) % 3], middle = midpoint(a, b);
        const float across = urge(middle, c);
        add({a, middle, c}, {urge(a, middle), across, urges[(edge + 2) % 3]}, depth + 1);
        add({middle, b, c}, {urge(middle, b), urges[(edge + 1) % 3], across}, depth + 1);
    }

    Mesh& mesh_;
    const Test& splits_;
    size_t most_;
    uint32_t slot_ = 0;
    std::unordered_map<uint64_t, uint32_t> midpoints_;
};

}  // namespace

Vec3d area_vector(const std::array<Vec3, 3>& corners) {
    return (Vec3d(corners[1]) - Vec3d(corners[0])).cross(Vec3d(corners[2]) - Vec3d(corners[0])) / 2.;
}

bool seems_closed(const Mesh& mesh) {
    Vec3d sum(0);
    double area = 0;
    for (uint32_t i = 0; i < mesh.triangles.size(); ++i) {
        const Vec3d face = area_vector(mesh.corners(i));
        sum += face;
        area += face.length();
    }
    return sum.length() < 1e-6 * area;
}

double signed_volume(const Mesh& mesh) {
    const Vec3d centre(mesh.bounds().center());
    double volume = 0;
    for (uint32_t i = 0; i < mesh.triangles.size(); ++i)
        volume += area_vector(mesh.corners(i)).dot(Vec3d(mesh.corners(i)[0]) - centre) / 3;
    return volume;
}

void reverse_sides(Mesh& mesh) {
    reverse_winding(mesh);
    for (Vec3& normal : mesh.normals.values) normal = -normal;
}

Mesh separate_triangles(const Mesh& mesh) {
    Mesh result;
    for (uint32_t i = 0; i < mesh.triangles.size(); ++i) {
        for (int corner = 0; corner < 3; ++corner) {
            const auto u = float(corner == 1), v = float(corner == 2);
            const SurfaceCoordinates at = mesh.coordinates(i, u, v);
            result.positions.push_back(mesh.corners(i)[corner]);
            result.normals.values.push_back(mesh.surface(i, u, v).shading_normal);
            result.uvs.values.push_back(at.uv);
            if (!mesh.colours.empty()) result.colours.values.push_back(at.vertex_colour);
        }
        result.triangles.push_back({3 * i, 3 * i + 1, 3 * i + 2});
        result.material_slots.push_back(mesh.material_slot(i));
    }
    return result;
}

uint32_t add_between(Mesh& mesh, uint32_t from, uint32_t to, float share) {
    // In this form a midpoint is the same from either end.
    const auto blend = [&](auto& values) { values.push_back(values[from] * (1 - share) + values[to] * share); };
    blend(mesh.positions);
    blend(mesh.uvs.values);
    blend(mesh.normals.values);
    mesh.normals.values.back().normalize();
    if (!mesh.colours.empty()) blend(mesh.colours.values);
    return uint32_t(mesh.positions.size() - 1);
}

bool refine(Mesh& mesh, const std::function<bool(const Vec3&, const Vec3&, uint32_t)>& splits, size_t most) {
    const std::vector<Triangle> triangles = std::exchange(mesh.triangles, {});
    const std::vector<uint32_t> slots = std::exchange(mesh.material_slots, {});
    Refinement refinement(mesh, splits, most);
    for (size_t i = 0; i < triangles.size(); ++i) refinement.add(triangles[i], slots[i]);
    return mesh.triangles.size() <= most;
}

}  // namespace kaustik
