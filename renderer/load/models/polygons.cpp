#include "renderer/load/models/polygons.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

using Point2 = Imath::V2d;

/// Positive for a left turn.
double turn(const Point2& a, const Point2& b, const Point2& c) {
    return (b - a).cross(c - a);
}

uint32_t fan_corner(const std::vector<Triangle>& triangles, const Fan& fan, uint32_t corner) {
    return corner < 2 ? triangles[fan.first_triangle][corner] : triangles[fan.first_triangle + corner - 2][2];
}

/// Projects a face along the main axis of its area vector, so that it runs counter-clockwise.
void flatten(const Mesh& mesh, const Fan& fan, std::vector<Point2>& points) {
    const auto position = [&](uint32_t i) { return Vec3d(mesh.positions[fan_corner(mesh.triangles, fan, i)]); };
    Vec3d area(0);
    for (uint32_t i = 2; i < fan.corner_count; ++i)
        area += (position(i - 1) - position(0)).cross(position(i) - position(0));
    int axis = 0;
    for (const int other : {1, 2})
        if (std::abs(area[other]) > std::abs(area[axis])) axis = other;
    points.clear();
    for (uint32_t i = 0; i < fan.corner_count; ++i)
        points.emplace_back(position(i)[(axis + 1) % 3], position(i)[(axis + 2) % 3] * (area[axis] < 0 ? -1 : 1));
}

bool is_convex(const std::vector<Point2>& points) {
    const size_t n = points.size();
    for (size_t i = 0; i < n; ++i)
        if (turn(points[i], points[(i + 1) % n], points[(i + 2) % n]) <= 0) return false;
    return true;
}

/// Ear clipping (Meisters 1975). Only a reflex corner can spoil an ear, and only a clipped ear's neighbours can become
/// ears (Eberly 2002), so there are at most three tests for each corner.
class EarClipper {
public:
    explicit EarClipper(const std::vector<Point2>& points)
        : points_(points), previous_(points.size()), next_(points.size()), clipped_(points.size()) {
        const uint32_t n = points.size();
        for (uint32_t i = 0; i < n; ++i) {
            previous_[i] = (i + n - 1) % n;
            next_[i] = (i + 1) % n;
            if (turn(points[previous_[i]], points[i], points[next_[i]]) <= 0) reflex_.push_back(i);
        }
        std::sort(reflex_.begin(), reflex_.end(), [&](uint32_t a, uint32_t b) { return points[a].x < points[b].x; });
    }

    std::vector<Triangle> triangulate() {
        const size_t wanted = points_.size() - 2;
        std::vector<uint32_t> queue(points_.size());
        std::iota(queue.begin(), queue.end(), 0);
        for (size_t k = 0; k < queue.size() && triangles_.size() < wanted; ++k) {
            const uint32_t i = queue[k];
            if (clipped_[i] || !is_ear(i)) continue;
            clip(i);
            queue.push_back(previous_[i]);
            queue.push_back(next_[i]);
        }
        // What is left has no area, or crosses itself.
        for (uint32_t i = 0; triangles_.size() < wanted; ++i)
            if (!clipped_[i]) clip(i);
        return triangles_;
    }

private:
    bool is_ear(uint32_t i) const {
        const Point2 &a = points_[previous_[i]], &b = points_[i], &c = points_[next_[i]];
        if (a == b || b == c || a == c) return true;
        if (turn(a, b, c) <= 0) return false;
        const double left = std::min({a.x, b.x, c.x}), right = std::max({a.x, b.x, c.x});
        auto other = std::partition_point(reflex_.begin(), reflex_.end(), [&](auto r) { return points_[r].x < left; });
        for (; other != reflex_.end() && points_[*other].x <= right; ++other) {
            const Point2& p = points_[*other];
            // A hole is joined to its outline by an edge that is walked twice, so corners may coincide.
            if (clipped_[*other] || p == a || p == b || p == c) continue;
            if (turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0) return false;
        }
        return true;
    }

    void clip(uint32_t i) {
        triangles_.push_back({previous_[i], i, next_[i]});
        next_[previous_[i]] = next_[i];
        previous_[next_[i]] = previous_[i];
        clipped_[i] = true;
    }

    const std::vector<Point2>& points_;
    std::vector<uint32_t> previous_, next_;
    std::vector<bool> clipped_;
    std::vector<uint32_t> reflex_;  // sorted by x
    std::vector<Triangle> triangles_;
};

void replace_fan(std::vector<Triangle>& triangles, const Fan& fan, std::vector<Triangle> corners) {
    for (Triangle& triangle : corners)
        for (uint32_t& corner : triangle) corner = fan_corner(triangles, fan, corner);
    std::copy(corners.begin(), corners.end(), triangles.begin() + fan.first_triangle);
}

}  // namespace

void retriangulate_concave(Mesh& mesh, std::span<const Fan> fans) {
    parallel_chunks(fans.size(), 16384, [&](size_t begin, size_t end) {
        std::vector<Point2> points;
        for (const Fan& fan : fans.subspan(begin, end - begin)) {
            flatten(mesh, fan, points);
            if (is_convex(points)) continue;
            const std::vector<Triangle> corners = EarClipper(points).triangulate();
            for (auto* indices : {&mesh.triangles, &mesh.normals.indices, &mesh.uvs.indices, &mesh.colours.indices})
                if (!indices->empty()) replace_fan(*indices, fan, corners);
        }
    });
}

}  // namespace kaustik
