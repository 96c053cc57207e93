// How a Csg is made from its recipe, and finds its bounds.

#include <Imath/ImathMatrixAlgo.h>

#include <queue>

#include "accel/shapes/csg/csg.h"
#include "accel/shapes/disk.h"

namespace kaustik {
namespace {

/// Stands for all of space.
constexpr float everywhere = 1e16f;

/// With room for faces that coincide within rounding to be found together.
Box3 with_slack(const Box3& box) {
    const Vec3 slack(1e-5f * max_component(abs(box.center()) + box.size()));
    return {box.min - slack, box.max + slack};
}

}  // namespace

double least_stretch(const Matrix& m) {
    const Imath::M33d linear(m[0][0], m[0][1], m[0][2], m[1][0], m[1][1], m[1][2], m[2][0], m[2][1], m[2][2]);
    Imath::M33d left, right;
    Vec3d stretches;
    Imath::jacobiSVD(linear, left, stretches, right);
    return std::abs(stretches.z);
}

Csg::Csg(const CsgRecipe& recipe) {
    root_ = add(recipe, false);
    fit_bounds();
    if (extent_ != Extent::finite) return;
    size_ = max_component(bounds_.size());
    for (Leaf& leaf : leaves_) {
        if (!leaf.solid->bounds().isEmpty()) continue;
        const Box3 region = Pose{leaf.pose.to_object, leaf.pose.to_world}.place(bounds_);
        const SurfacePoint foot = leaf.solid->surface(region.center(), 0);
        leaf.face =
            std::make_shared<Disk>(Axis(Vec3d(foot.position), Vec3d(foot.normal)), 0.51 * region.size().length());
    }
}

uint32_t Csg::add(const CsgRecipe& recipe, bool reversed) {
    if (recipe.solid) {
        const Matrix& to_whole = recipe.to_whole;
        const Leaf& leaf = leaves_.emplace_back(
            Leaf{recipe.solid, recipe.solid, to_whole, to_whole.inverse(), Pose::of(to_whole), least_stretch(to_whole),
                 to_whole != Matrix(), reversed, part_count_, recipe.first_slot, uint32_t(nodes_.size())});
        part_count_ += leaf.solid->part_count();
        const Box3 box = leaf.solid->bounds();
        nodes_.push_back(
            {.box = box.isEmpty() ? Box3(Vec3(-everywhere), Vec3(everywhere)) : with_slack(leaf.pose.place(box)),
             .leaf = uint32_t(leaves_.size() - 1)});
        return leaf.node;
    }
    const bool subtracts = recipe.operation == CsgOperation::subtract;
    std::vector<uint32_t> members;
    members.reserve(recipe.children.size());
    for (const CsgRecipe& child : recipe.children)
        members.push_back(add(child, reversed != (subtracts && !members.empty())));
    if (!subtracts || members.size() == 1) return add_balanced(recipe.operation, members);
    return add_pair(recipe.operation, members[0],
                    add_balanced(CsgOperation::unite, {members.begin() + 1, members.end()}));
}

/// Halving by place makes a large union its own bounding volume hierarchy.
uint32_t Csg::add_balanced(CsgOperation operation, std::vector<uint32_t> members) {
    if (members.size() == 1) return members[0];
    Box3 centres;
    for (const uint32_t member : members) centres.extendBy(nodes_[member].box.center());
    const auto place = [&, axis = int(centres.majorAxis())](uint32_t i) { return nodes_[i].box.center()[axis]; };
    std::stable_sort(members.begin(), members.end(), [&](uint32_t a, uint32_t b) { return place(a) < place(b); });
    const auto middle = members.begin() + std::ssize(members) / 2;
    const uint32_t first = add_balanced(operation, {members.begin(), middle});
    return add_pair(operation, first, add_balanced(operation, {middle, members.end()}));
}

uint32_t Csg::add_pair(CsgOperation operation, uint32_t first, uint32_t second) {
    Box3 box = nodes_[first].box;
    const Box3& other = nodes_[second].box;
    if (operation == CsgOperation::unite && !other.isEmpty()) box.extendBy(other);
    for (int i = 0; i < 3 && operation == CsgOperation::intersect; ++i) {
        box.min[i] = std::max(box.min[i], other.min[i]);
        box.max[i] = std::min(box.max[i], other.max[i]);
    }
    nodes_[first].parent = nodes_[second].parent = uint32_t(nodes_.size());
    nodes_.push_back({box.isEmpty() ? Box3() : box, operation, first, second});
    return nodes_[first].parent;
}

/// A bound on way·coordinate over the solid within a box, or -∞ if there is none of it. The most outlying cell is
/// halved again and again, and cells that are surely outside are dropped.
double Csg::farthest(const Imath::Box3d& box, int axis, double way) const {
    const auto reach = [&](const Imath::Box3d& cell) { return way > 0 ? cell.max[axis] : -cell.min[axis]; };
    const auto nearer = [&](const Imath::Box3d& a, const Imath::Box3d& b) {
        return std::pair(reach(a), a.size().length2()) < std::pair(reach(b), b.size().length2());
    };
    std::priority_queue<Imath::Box3d, std::vector<Imath::Box3d>, decltype(nearer)> cells(nearer);
    cells.push(box);
    for (int step = 0; step < 1000 && !cells.empty(); ++step) {
        Imath::Box3d halves[]{cells.top(), cells.top()};
        cells.pop();
        const int across = int(halves[0].majorAxis());
        halves[0].max[across] = halves[1].min[across] = halves[0].center()[across];
        for (const Imath::Box3d& half : halves)
            if (const double radius = 0.5001 * half.size().length(); distance(root_, half.center(), radius) < radius)
                cells.push(half);
    }
    return cells.empty() ? -endless : reach(cells.top());
}

/// The boxes of the solids say little of a lens between two large spheres, and nothing of a gem between planes.
void Csg::fit_bounds() {
    Imath::Box3d box(Vec3d(nodes_[root_].box.min), Vec3d(nodes_[root_].box.max));
    const bool cuts = std::any_of(nodes_.begin(), nodes_.end(),
                                  [](const Node& node) { return node.operation != CsgOperation::unite; });
    for (double before = endless; cuts && !box.isEmpty() && box.size().length() < 0.8 * before;) {
        before = box.size().length();
        for (int axis = 0; axis < 3 && !box.isEmpty(); ++axis) {
            box.max[axis] = farthest(box, axis, 1);
            if (!box.isEmpty()) box.min[axis] = -farthest(box, axis, -1);
        }
    }
    if (box.isEmpty())
        extent_ = Extent::nothing;
    else if (box.size().length() > everywhere / 2)
        extent_ = Extent::without_end;
    else
        bounds_ = with_slack(Box3(Vec3(box.min), Vec3(box.max)));
}

}  // namespace kaustik
