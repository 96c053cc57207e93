#include <optional>
#include <utility>

#include "accel/machine/parallel.h"
#include "accel/shapes/csg/csg.h"
#include "accel/shapes/meshing/refine.h"

namespace kaustik {

/// Makes the triangles of one leaf: they are subdivided near the edges of cuts, and then trimmed to what is kept.
class Csg::Trimmer {
public:
    Trimmer(const Csg& csg, const Leaf& leaf, int detail)
        : csg_(csg), leaf_(leaf), coarse_(pi * csg.size_ / float(detail)), overlap_(coarse_ / float(detail)) {
        // Whatever its size, a leaf strays from its true surface about as far as a sphere the size of the whole would.
        const float sides = std::clamp(float(detail) * std::sqrt(leaf.size() / csg.size_), 12.f, 1024.f);
        mesh_ = leaf.face->tessellate(int(sides), {});
        apply_transform(mesh_, leaf.to_whole);
        if (leaf.reversed) reverse_sides(mesh_);
        for (uint32_t& part : mesh_.material_slots) part += leaf.first_part;
    }

    Mesh run() {
        const Mesh sure = take_sure_triangles();
        refine(mesh_, [&](const Vec3& a, const Vec3& b, uint32_t part) { return needs_split(a, b, part); });
        const std::vector<Triangle> triangles = std::exchange(mesh_.triangles, sure.triangles);
        const std::vector<uint32_t> parts = std::exchange(mesh_.material_slots, sure.material_slots);
        for (size_t i = 0; i < triangles.size(); ++i) trim(triangles[i], parts[i]);
        return std::move(mesh_);
    }

private:
    /// Whether a triangle is kept, if it is far from any cut. One margin answers for all the triangles within it.
    std::optional<bool> surely_kept(const Triangle& triangle, uint32_t part, float reaches) {
        const Vec3& corner = mesh_.positions[triangle[0]];
        const float reach = reaches * std::max((mesh_.positions[triangle[1]] - corner).length(),
                                               (mesh_.positions[triangle[2]] - corner).length()) +
                            2 * overlap_;
        if (std::abs(known_margin_) < reach + (corner - known_point_).length()) {
            known_point_ = corner;
            known_margin_ = margin_at(corner, part);
        }
        return std::abs(known_margin_) < reach ? std::nullopt : std::optional(known_margin_ > 0);
    }

    /// Leaves those that a cut may reach, or whose edges may be split. Returns the indices of the others that are kept.
    Mesh take_sure_triangles() {
        const std::vector<Triangle> triangles = std::exchange(mesh_.triangles, {});
        const std::vector<uint32_t> parts = std::exchange(mesh_.material_slots, {});
        Mesh sure;
        for (size_t i = 0; i < triangles.size(); ++i)
            if (const std::optional<bool> kept = surely_kept(triangles[i], parts[i], 3); kept.value_or(true))
                add(kept ? sure : mesh_, triangles[i], parts[i]);
        return sure;
    }

    static void add(Mesh& mesh, const Triangle& triangle, uint32_t part) {
        mesh.triangles.push_back(triangle);
        mesh.material_slots.push_back(part);
    }

    double margin_at(const Vec3& point, uint32_t part) const {
        return csg_.margin(leaf_, Vec3d(csg_.surface(point, part).position));
    }

    /// Near a cut, edges are short; and shorter still where it bends or has a corner.
    bool needs_split(const Vec3& a, const Vec3& b, uint32_t part) const {
        const float length = (b - a).length(), fine = coarse_ / 16;
        if (length < fine) return false;
        const double middle = margin_at((a + b) / 2, part);
        if (std::abs(middle) > length) return false;
        if (length > coarse_) return true;
        const double start = margin_at(a, part), end = margin_at(b, part);
        const bool changes = (start < 0) != (middle < 0) || (end < 0) != (middle < 0);
        const double bend = std::abs(middle - (start + end) / 2);
        return bend > fine / 8 && (changes || std::abs(middle) < 2 * bend);
    }

    void trim(const Triangle& triangle, uint32_t part) {
        if (const std::optional<bool> whole = surely_kept(triangle, part, 1)) {
            if (*whole) add(mesh_, triangle, part);
            return;
        }
        const Vec3 corners[]{mesh_.positions[triangle[0]], mesh_.positions[triangle[1]], mesh_.positions[triangle[2]]};
        const Vec3 centroid = (corners[0] + corners[1] + corners[2]) / 3;
        // A little inside the triangle, since its edges may lie in other faces.
        const auto is_kept = [&](const Vec3& p) {
            return csg_.keeps(csg_.surface(p + (centroid - p) * 0.01f, part), part);
        };
        const bool kept[]{is_kept(corners[0]), is_kept(corners[1]), is_kept(corners[2])};

        uint32_t polygon[4], count = 0;
        for (int i = 0; i < 3; ++i) {
            const int next = (i + 1) % 3;
            if (kept[i]) polygon[count++] = triangle[i];
            if (kept[i] == kept[next]) continue;
            const int in = kept[i] ? i : next, out = kept[i] ? next : i;
            const Vec3 edge = corners[out] - corners[in];
            float share = 0.5f;
            for (int step = 2; step < 9; ++step)
                share += std::ldexp(is_kept(corners[in] + edge * share) ? 1.f : -1.f, -step);
            // Faces reach a little past their cuts, or their flat triangles would leave a gap between them.
            polygon[count++] =
                add_between(mesh_, triangle[in], triangle[out], std::min(share + overlap_ / edge.length(), 1.f));
        }
        for (uint32_t i = 2; i < count; ++i) add(mesh_, {polygon[0], polygon[i - 1], polygon[i]}, part);
    }

    const Csg& csg_;
    const Leaf& leaf_;
    float coarse_, overlap_;
    Mesh mesh_;
    Vec3 known_point_{0};
    double known_margin_ = 0;
};

Mesh Csg::tessellate(int detail, const Box3&) const {
    // A leaf gets about detail² triangles for each time that it spans the whole. Thousands of them must do with less.
    constexpr float most_triangles = 1e6f;
    float spans = 0;
    for (const Leaf& leaf : leaves_) spans += std::min(leaf.size() / size_, 1.f);
    detail = std::min(detail, int(std::sqrt(most_triangles / std::max(spans, 0.1f))));
    std::vector<Mesh> pieces(leaves_.size());
    parallel_for(leaves_.size(), [&](size_t i) { pieces[i] = Trimmer(*this, leaves_[i], detail).run(); });
    Mesh whole;
    for (Mesh& piece : pieces) {
        std::vector<uint32_t> moved(piece.positions.size(), none);
        for (Triangle triangle : piece.triangles) {
            for (uint32_t& vertex : triangle) {
                if (moved[vertex] == none) {
                    moved[vertex] = uint32_t(whole.positions.size());
                    whole.positions.push_back(piece.positions[vertex]);
                    whole.normals.values.push_back(piece.normals.values[vertex]);
                    whole.uvs.values.push_back(piece.uvs.values[vertex]);
                }
                vertex = moved[vertex];
            }
            whole.triangles.push_back(triangle);
        }
        whole.material_slots.insert(whole.material_slots.end(), piece.material_slots.begin(),
                                    piece.material_slots.end());
        piece = {};
    }
    return whole;
}

}  // namespace kaustik
