#include "accel/shapes/csg/csg.h"

namespace kaustik {
namespace {

bool combine(CsgOperation operation, bool in_first, bool in_second) {
    if (operation == CsgOperation::unite) return in_first || in_second;
    return in_first && in_second == (operation == CsgOperation::intersect);
}

/// Replaces the last two lists of intervals, which start at `begin` and `middle`, by their combination.
void merge_intervals(CsgOperation operation, Crossings& crossings, size_t begin, size_t middle) {
    const size_t end = crossings.size();
    bool inside = false;
    for (size_t a = begin, b = middle; a < middle || b < end;) {
        const bool from_first = b == end || (a < middle && crossings[a].t <= crossings[b].t);
        const Crossing next = crossings[from_first ? a++ : b++];
        if (combine(operation, (a - begin) % 2, (b - middle) % 2) == inside) continue;
        inside = !inside;
        crossings.push_back(next);
    }
    crossings.erase(crossings.begin() + std::ptrdiff_t(begin), crossings.begin() + std::ptrdiff_t(end));
}

}  // namespace

/// The intervals are right only where the probe looks.
void Csg::add_crossings(uint32_t index, const Line& line, const BoxProbe& probe, Crossings& crossings) const {
    const Node& node = nodes_[index];
    if (!probe.meets(node.box)) return;
    const size_t begin = crossings.size();
    if (node.leaf != none) {
        const Leaf& leaf = leaves_[node.leaf];
        Line local = line;
        if (leaf.transformed) {
            local.origin = line.origin * leaf.to_solid;
            leaf.to_solid.multDirMatrix(line.direction, local.direction);
        }
        leaf.solid->add_crossings(local, crossings);
        for (size_t i = begin; i < crossings.size(); ++i) crossings[i].part += leaf.first_part;
        return;
    }
    add_crossings(node.first, line, probe, crossings);
    const size_t middle = crossings.size();
    if (middle == begin && node.operation != CsgOperation::unite) return;
    add_crossings(node.second, line, probe, crossings);
    if (node.operation == CsgOperation::intersect || (middle > begin && crossings.size() > middle))
        merge_intervals(node.operation, crossings, begin, middle);
}

/// Whether two crossings are of faces that lie against each other, apart only by rounding.
bool Csg::coincide(const Line& line, const Crossing& first, const Crossing& second) const {
    const Vec3d span = line.direction * (second.t - first.t);
    if (!(span.length2() < 1e-5 * size_ * size_)) return false;
    const SurfacePoint a = surface(Vec3(line.at(first.t)), first.part),
                       b = surface(Vec3(line.at(second.t)), second.part);
    return dot(a.normal, b.normal) < -0.999f && std::abs(span.dot(Vec3d(a.normal))) < (a.clearance + b.clearance) / 2;
}

ShapeHit Csg::intersect(const Ray& ray) const {
    const Line line = Line::of(ray);
    Crossings& crossings = scratch_crossings();
    add_crossings(root_, line, BoxProbe(line, 0, ray.t_max), crossings);
    for (size_t i = 0; i < crossings.size() && crossings[i].t < ray.t_max; ++i) {
        if (i + 1 < crossings.size() && crossings[i + 1].t > 0 && coincide(line, crossings[i], crossings[i + 1]))
            ++i;
        else if (const ShapeHit hit = hit_within(ray, crossings[i].t, crossings[i].part); hit.t < infinity)
            return hit;
    }
    return {};
}

const Csg::Leaf& Csg::leaf_of(uint32_t part) const {
    return *(std::partition_point(leaves_.begin(), leaves_.end(),
                                  [&](const Leaf& leaf) { return leaf.first_part <= part; }) -
             1);
}

SurfacePoint Csg::Leaf::place(const SurfacePoint& local) const {
    SurfacePoint point = transformed ? pose.place(local) : local;
    point.clearance *= 3;  // to clear the faces that coincide with it too
    if (reversed) {
        point.normal = -point.normal;
        point.shading_normal = -point.shading_normal;
    }
    return point;
}

uint32_t Csg::material_slot(uint32_t part) const {
    const Leaf& leaf = leaf_of(part);
    return leaf.first_slot + leaf.solid->material_slot(part - leaf.first_part);
}

SurfacePoint Csg::surface(const Vec3& near, uint32_t part) const {
    const Leaf& leaf = leaf_of(part);
    return leaf.place(leaf.solid->surface(leaf.pose.to_object.point(near), part - leaf.first_part));
}

SurfaceCoordinates Csg::coordinates(const Vec3& near, uint32_t part) const {
    const Leaf& leaf = leaf_of(part);
    SurfaceCoordinates result = leaf.solid->coordinates(leaf.pose.to_object.point(near), part - leaf.first_part);
    result.dp_du = leaf.pose.to_world.vector(result.dp_du);
    result.dp_dv = leaf.pose.to_world.vector(result.dp_dv);
    return result;
}

SurfacePoint Csg::sample(const Vec2& u, uint32_t part) const {
    const Leaf& leaf = leaf_of(part);
    const SurfacePoint point = leaf.face->sample(u, part - leaf.first_part);
    return leaf.place(leaf.face == leaf.solid ? point : leaf.solid->surface(point.position, 0));
}

float Csg::area(const Vec3& normal, uint32_t part) const {
    const Leaf& leaf = leaf_of(part);
    const Vec3 local = leaf.pose.to_world.pull_normal(normal);
    return leaf.face->area(local.normalized(), part - leaf.first_part) * std::abs(leaf.pose.to_world.determinant()) /
           local.length();
}

double Csg::distance(uint32_t index, const Vec3d& point, double enough) const {
    const Node& node = nodes_[index];
    if (const double gap = std::sqrt(distance2_to_box(node.box, point)); gap > 0 && gap >= enough) return gap;
    if (node.leaf != none) return leaves_[node.leaf].distance(point);
    if (node.operation == CsgOperation::unite) {
        const bool swap =
            distance2_to_box(nodes_[node.second].box, point) < distance2_to_box(nodes_[node.first].box, point);
        const double nearer = distance(swap ? node.second : node.first, point, enough);
        return std::min(nearer, distance(swap ? node.first : node.second, point, std::min(enough, nearer)));
    }
    const double first = distance(node.first, point, enough);
    if (first >= enough) return first;
    return std::max(first, node.operation == CsgOperation::intersect ? distance(node.second, point, enough)
                                                                     : -distance(node.second, point, -first));
}

double Csg::margin(const Leaf& leaf, const Vec3d& point) const {
    double least = size_;
    for (uint32_t index = leaf.node; index != root_; index = nodes_[index].parent) {
        const Node& parent = nodes_[nodes_[index].parent];
        const uint32_t sibling = index == parent.first ? parent.second : parent.first;
        const bool within = parent.operation == CsgOperation::intersect ||
                            (parent.operation == CsgOperation::subtract && index == parent.second);
        least = std::min(least, within ? -distance(sibling, point) : distance(sibling, point, least));
    }
    return least;
}

/// Whether a node holds a point on one leaf's surface, if that leaf is taken to or not, and the leaves before and after
/// it are asked about points close by.
bool Csg::contains(uint32_t index, const Leaf& own, bool in_own, const Vec3d& for_earlier,
                   const Vec3d& for_later) const {
    const Node& node = nodes_[index];
    if (index == own.node) return in_own;
    if (distance2_to_box(node.box, for_earlier) > 0) return false;
    if (node.leaf != none) return leaves_[node.leaf].distance(index < own.node ? for_earlier : for_later) < 0;
    return combine(node.operation, contains(node.first, own, in_own, for_earlier, for_later),
                   contains(node.second, own, in_own, for_earlier, for_later));
}

bool Csg::keeps(const SurfacePoint& point, uint32_t part) const {
    const Leaf& leaf = leaf_of(part);
    const Vec3d position(point.position);
    const double step = point.clearance, room = margin(leaf, position);
    if (std::abs(room) > step) return room > 0;
    // Another face coincides. The whole must change from inside to outside here, and of the faces that agree on that,
    // only the one at which it changes when they are crossed in turn is kept.
    const Vec3d above = position + Vec3d(point.normal) * step, below = position - Vec3d(point.normal) * step;
    const bool under = !leaf.reversed;
    return contains(root_, leaf, under, below, below) && !contains(root_, leaf, !under, above, above) &&
           contains(root_, leaf, under, above, below) && !contains(root_, leaf, !under, above, below);
}

}  // namespace kaustik
