#include "accel/shapes/triangle_tree.h"

#include <numeric>

namespace kaustik {

double distance2_to_box(const Box3& box, const Vec3d& point) {
    Vec3d gap;
    for (int i = 0; i < 3; ++i) gap[i] = std::max({0., box.min[i] - point[i], point[i] - box.max[i]});
    return gap.length2();
}

double signed_distance_to_box(const Box3& box, const Vec3d& point) {
    double deepest = -endless;
    for (int i = 0; i < 3; ++i) deepest = std::max({deepest, box.min[i] - point[i], point[i] - box.max[i]});
    return deepest > 0 ? std::sqrt(distance2_to_box(box, point)) : deepest;
}

Vec2d nearest_weights(const std::array<Vec3, 3>& corners, const Vec3d& point) {
    const Vec3d start(corners[0]), first = Vec3d(corners[1]) - start, second = Vec3d(corners[2]) - start;
    const Vec3d offset = point - start, normal = first.cross(second);
    const Vec2d foot = Vec2d(offset.cross(second).dot(normal), first.cross(offset).dot(normal)) / normal.length2();
    if (foot.x >= 0 && foot.y >= 0 && foot.x + foot.y <= 1) return foot;

    const auto place = [&](const Vec2d& weights) { return first * weights.x + second * weights.y; };
    const Vec2d ends[]{{0, 0}, {1, 0}, {0, 1}, {0, 0}};
    Vec2d best(0);
    for (int i = 0; i < 3; ++i) {
        const Vec3d edge = place(ends[i + 1] - ends[i]);
        const double share = std::clamp((offset - place(ends[i])).dot(edge) / edge.length2(), 0., 1.);
        const Vec2d weights = ends[i] + (ends[i + 1] - ends[i]) * share;
        if ((offset - place(weights)).length2() < (offset - place(best)).length2()) best = weights;
    }
    return best;
}

TriangleTree::TriangleTree(Mesh mesh) : mesh_(std::move(mesh)), order_(mesh_.triangles.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::vector<Box3> boxes(order_.size());
    for (const uint32_t triangle : order_)
        for (const Vec3& corner : mesh_.corners(triangle)) boxes[triangle].extendBy(corner);
    build(0, uint32_t(order_.size()), boxes);
}

uint32_t TriangleTree::build(uint32_t begin, uint32_t end, const std::vector<Box3>& boxes) {
    const auto index = uint32_t(nodes_.size());
    Box3 box, centres;
    for (uint32_t i = begin; i < end; ++i) {
        box.extendBy(boxes[order_[i]]);
        centres.extendBy(boxes[order_[i]].center());
    }
    nodes_.push_back({box, begin, end});
    if (end - begin <= 2) return index;
    const uint32_t middle = begin + (end - begin) / 2;
    const auto place = [&, axis = int(centres.majorAxis())](uint32_t i) { return boxes[i].center()[axis]; };
    std::nth_element(order_.begin() + begin, order_.begin() + middle, order_.begin() + end,
                     [&](uint32_t a, uint32_t b) { return place(a) < place(b); });
    build(begin, middle, boxes);
    const uint32_t second = build(middle, end, boxes);
    nodes_[index].second = second;
    return index;
}

TriangleTree::Nearest TriangleTree::nearest(const Vec3d& point, const std::function<bool(uint32_t)>& accepts) const {
    Nearest best;
    search(0, point, accepts, best);
    return best;
}

void TriangleTree::search(uint32_t index, const Vec3d& point, const std::function<bool(uint32_t)>& accepts,
                          Nearest& best) const {
    const Node& node = nodes_[index];
    if (node.second != 0) {
        const uint32_t children[]{index + 1, node.second};
        const double gaps[]{distance2_to_box(nodes_[index + 1].box, point),
                            distance2_to_box(nodes_[node.second].box, point)};
        const int nearer = gaps[1] < gaps[0];
        for (const int i : {nearer, 1 - nearer})
            if (gaps[i] < best.distance2) search(children[i], point, accepts, best);
        return;
    }
    for (uint32_t i = node.begin; i < node.end; ++i) {
        if (accepts && !accepts(order_[i])) continue;
        const std::array<Vec3, 3> p = mesh_.corners(order_[i]);
        const Vec2d w = nearest_weights(p, point);
        const double distance2 =
            (Vec3d(p[0]) * (1 - w.x - w.y) + Vec3d(p[1]) * w.x + Vec3d(p[2]) * w.y - point).length2();
        if (distance2 < best.distance2) best = {distance2, order_[i], w};
    }
}

}  // namespace kaustik
