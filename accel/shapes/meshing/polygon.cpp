#include "accel/shapes/meshing/polygon.h"

#include <map>

namespace kaustik {
namespace {

struct ContourEdge {
    Vec2d low, high;
    int winding;

    double x_at(double y) const { return std::lerp(low.x, high.x, (y - low.y) / (high.y - low.y)); }
};

/// Cuts the plane into slabs at each corner and crossing. Within one, what is filled is a row of trapezoids, and each
/// goes on upwards for as long as it keeps its two edges.
class TrapezoidSweep {
public:
    TrapezoidSweep(const Axis& plane, const std::vector<std::vector<Vec2d>>& contours, FillRule rule)
        : plane_(plane), rule_(rule) {
        for (const std::vector<Vec2d>& contour : contours)
            for (size_t i = 0; i < contour.size(); ++i) {
                const Vec2d &a = contour[i], &b = contour[(i + 1) % contour.size()];
                if (a.y != b.y) edges_.push_back(a.y < b.y ? ContourEdge{a, b, 1} : ContourEdge{b, a, -1});
                levels_.push_back(a.y);
                box_.extendBy(a);
            }
        std::stable_sort(edges_.begin(), edges_.end(), [](const auto& a, const auto& b) { return a.low.y < b.low.y; });
    }

    std::optional<Mesh> run(size_t most_crossings) {
        if (!add_crossing_levels(levels_.size() + most_crossings)) return {};
        std::sort(levels_.begin(), levels_.end());
        levels_.erase(std::unique(levels_.begin(), levels_.end()), levels_.end());
        std::vector<uint32_t> active;
        uint32_t next = 0;
        for (size_t i = 0; i < levels_.size(); ++i) {
            const double y = levels_[i];
            while (next < edges_.size() && edges_[next].low.y <= y) active.push_back(next++);
            std::erase_if(active, [&](uint32_t edge) { return edges_[edge].high.y <= y; });
            pass_level(y, active.empty() ? Trapezoids() : filled(active, (y + levels_[i + 1]) / 2));
        }
        return std::move(mesh_);
    }

private:
    using Sides = std::pair<uint32_t, uint32_t>;
    using Trapezoids = std::map<Sides, std::vector<uint32_t>>;  // with the vertices along the bottom of each

    bool add_crossing_levels(size_t most) {
        for (size_t i = 0; i < edges_.size() && levels_.size() <= most; ++i)
            for (size_t j = i + 1; j < edges_.size() && edges_[j].low.y < edges_[i].high.y; ++j) {
                const ContourEdge &a = edges_[i], &b = edges_[j];
                const double bottom = b.low.y, top = std::min(a.high.y, b.high.y);
                const double below = a.x_at(bottom) - b.x_at(bottom), above = a.x_at(top) - b.x_at(top);
                if (below * above < 0) levels_.push_back(std::lerp(bottom, top, below / (below - above)));
            }
        return levels_.size() <= most;
    }

    Trapezoids filled(const std::vector<uint32_t>& active, double y) const {
        std::vector<std::pair<double, uint32_t>> row;
        row.reserve(active.size());
        for (const uint32_t edge : active) row.emplace_back(edges_[edge].x_at(y), edge);
        std::sort(row.begin(), row.end());
        Trapezoids found;
        uint32_t left = 0;
        int winding = 0;
        bool inside = false;
        for (size_t i = 0; i < row.size(); ++i) {
            winding += edges_[row[i].second].winding;
            if (i + 1 < row.size() && row[i + 1].first == row[i].first) continue;  // edges that coincide act as one
            if (inside == (rule_ == FillRule::non_zero ? winding != 0 : winding % 2 != 0)) continue;
            inside = !inside;
            if (inside)
                left = row[i].second;
            else
                found.try_emplace({left, row[i].second});
        }
        return found;
    }

    /// Every corner on a level goes into all the trapezoids that start or end along it, which leaves no T-junction.
    void pass_level(double y, Trapezoids above) {
        std::map<double, uint32_t> corners;
        const auto add_corners = [&](const Trapezoids& these, const Trapezoids& others) {
            for (const auto& [sides, bottom] : these)
                for (const uint32_t edge : {sides.first, sides.second})
                    if (const double x = edges_[edge].x_at(y); !others.contains(sides) && !corners.contains(x))
                        corners[x] = add_vertex({x, y});
        };
        add_corners(open_, above);
        add_corners(above, open_);
        const auto along = [&](const Sides& sides) {
            const double one = edges_[sides.first].x_at(y), other = edges_[sides.second].x_at(y);
            std::vector<uint32_t> chain;
            for (auto at = corners.find(std::min(one, other)); at != corners.end() && at->first <= std::max(one, other);
                 ++at)
                chain.push_back(at->second);
            return chain;
        };
        for (const auto& [sides, bottom] : open_)
            if (!above.contains(sides)) add_strip(bottom, along(sides));
        for (auto& [sides, bottom] : above) bottom = open_.contains(sides) ? std::move(open_[sides]) : along(sides);
        open_ = std::move(above);
    }

    uint32_t add_vertex(const Vec2d& point) {
        mesh_.positions.emplace_back(plane_.to_world({point.x, point.y, 0}));
        mesh_.uvs.values.emplace_back((point - box_.min) / box_.size());
        return uint32_t(mesh_.positions.size() - 1);
    }

    void add_strip(const std::vector<uint32_t>& bottom, const std::vector<uint32_t>& top) {
        const std::vector<Vec2>& uv = mesh_.uvs.values;
        const std::vector<Vec3>& p = mesh_.positions;
        for (size_t i = 0, j = 0; i + 1 < bottom.size() || j + 1 < top.size();) {
            const bool lower = j + 1 == top.size() || (i + 1 < bottom.size() && uv[bottom[i + 1]].x < uv[top[j + 1]].x);
            const Triangle t{bottom[i], lower ? bottom[i + 1] : top[j + 1], top[j]};
            ++(lower ? i : j);
            if (p[t[0]] != p[t[1]] && p[t[1]] != p[t[2]] && p[t[2]] != p[t[0]]) mesh_.triangles.push_back(t);
        }
    }

    const Axis& plane_;
    FillRule rule_;
    std::vector<ContourEdge> edges_;
    std::vector<double> levels_;
    Imath::Box2d box_;
    Trapezoids open_;
    Mesh mesh_;
};

}  // namespace

std::optional<Mesh> polygon_mesh(const Axis& plane, const std::vector<std::vector<Vec2d>>& contours, FillRule rule,
                                 size_t most_crossings) {
    return TrapezoidSweep(plane, contours, rule).run(most_crossings);
}

}  // namespace kaustik
