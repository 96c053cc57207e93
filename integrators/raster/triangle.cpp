#include "integrators/raster/triangle.h"

namespace kaustik::raster {

std::vector<ScreenVertex> Clipper::clip(const std::array<ClipPoint, 3>& corners) const {
    std::vector<ClipPoint> polygon(corners.begin(), corners.end()), kept;
    for (int bound = 0; bound < bound_count; ++bound) {
        kept.clear();
        for (size_t i = 0; i < polygon.size(); ++i) {
            const ClipPoint &a = polygon[i], &b = polygon[(i + 1) % polygon.size()];
            const bool leaves = inside_by(a, bound) >= 0;
            if (leaves) kept.push_back(a);
            if (leaves == (inside_by(b, bound) >= 0)) continue;
            // Always from the inside out, so that two triangles cut the edge that they share at the same point.
            const ClipPoint &in = leaves ? a : b, &out = leaves ? b : a;
            kept.push_back(in + (out - in) * (inside_by(in, bound) / (inside_by(in, bound) - inside_by(out, bound))));
        }
        std::swap(polygon, kept);
    }
    std::vector<ScreenVertex> snapped;
    for (ClipPoint point : polygon) {
        if (!(point.w > 0)) continue;
        // Close to the eye, rounding can leave it far outside.
        point.x = std::clamp(point.x, -band * point.w, (view_.width + band) * point.w);
        point.y = std::clamp(point.y, -band * point.w, (view_.height + band) * point.w);
        snapped.push_back(snap(point));
    }
    return snapped;
}

}  // namespace kaustik::raster
