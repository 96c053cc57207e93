#include <numeric>
#include <span>

#include "renderer/scene/lights/light_tree.h"

namespace kaustik {
namespace {

/// The smallest bounds that hold both; `a` may be empty.
LightBounds join(LightBounds a, const LightBounds& b) {
    if (a.box.isEmpty()) return b;
    if (b.box.isEmpty()) return a;
    a.box.extendBy(b.box);
    a.intensity += b.intensity;
    if (a.spread >= pi || (a.axis == b.axis && a.spread >= b.spread)) return a;
    const float between = std::atan2(cross(a.axis, b.axis).length(), dot(a.axis, b.axis));
    if (between + b.spread <= a.spread) return a;
    if (between + a.spread <= b.spread) return {a.box, b.axis, b.spread, a.intensity};
    const float spread = (a.spread + between + b.spread) / 2, turn = spread - a.spread;
    const Vec3 toward = cross(cross(a.axis, b.axis), a.axis);
    if (between < 1e-3f) return {a.box, a.axis, between + b.spread, a.intensity};
    if (spread >= pi || toward.length2() < 1e-8f) return {a.box, a.axis, pi, a.intensity};
    return {a.box, normalize(a.axis * std::cos(turn) + normalize(toward) * std::sin(turn)), spread, a.intensity};
}

/// How much error treating the lights as one may cause: more for a bright, large group that shines many ways.
double grouping_cost(const LightBounds& group) {
    return group.box.isEmpty() ? 0 : double(group.intensity) * Vec3d(group.box.size()).length2() * (1 + group.spread);
}

}  // namespace

class LightTreeBuilder {
public:
    LightTreeBuilder(LightTree& tree, const std::vector<LightBounds>& lights) : tree_(tree), lights_(lights) {}

    using Group = std::span<uint32_t>;

    uint32_t add_node(Group group, LightTree::Place parent, size_t capacity) {
        // Parts above `capacity`, which would deepen the tree, are split first; then the costliest.
        std::vector<Group> parts{group};
        std::vector<LightBounds> bounds{bounds_of(group)};
        while (parts.size() < LightTree::width) {
            const auto urgency = [&](size_t i) {
                return std::pair(parts[i].size() > capacity ? parts[i].size() : size_t(parts[i].size() > 1),
                                 grouping_cost(bounds[i]));
            };
            size_t worst = 0;
            for (size_t i = 1; i < parts.size(); ++i)
                if (urgency(i) > urgency(worst)) worst = i;
            if (parts[worst].size() == 1) break;
            const size_t middle = split(parts[worst], bounds[worst].box);
            parts.push_back(parts[worst].subspan(middle));
            parts[worst] = parts[worst].first(middle);
            bounds.push_back(bounds_of(parts.back()));
            bounds[worst] = bounds_of(parts[worst]);
        }

        const auto index = uint32_t(tree_.nodes_.size());
        tree_.nodes_.emplace_back().parent = parent;
        for (uint32_t lane = 0; lane < parts.size(); ++lane) {
            const Group part = parts[lane];
            if (part.size() == 1) tree_.leaves_[part[0]] = {index, lane};
            const uint32_t child = part.size() == 1 ? part[0] | LightTree::leaf_flag
                                                    : add_node(part, {index, lane}, child_capacity(part.size()));
            fill(tree_.nodes_[index], lane, bounds[lane], child);
        }
        return index;
    }

    static size_t child_capacity(size_t count) {
        size_t capacity = 1;
        while (capacity * LightTree::width < count) capacity *= LightTree::width;
        return capacity;
    }

private:
    static void fill(LightTree::Node& node, uint32_t lane, const LightBounds& bounds, uint32_t child) {
        const Vec3 centre = bounds.box.center();
        for (int axis = 0; axis < 3; ++axis) {
            node.centre[axis][lane] = centre[axis];
            node.axis[axis][lane] = bounds.axis[axis];
        }
        node.radius[lane] = bounds.box.size().length() / 2 + 4 * rounding_error * max_component(abs(centre));
        node.cos_spread[lane] = bounds.spread >= pi ? -2 : std::cos(bounds.spread);
        node.sin_spread[lane] = bounds.spread >= pi ? 0 : std::sin(bounds.spread);
        node.intensity[lane] = bounds.intensity;
        node.children[lane] = child;
    }

    LightBounds bounds_of(Group group) const {
        LightBounds bounds;
        for (const uint32_t light : group) bounds = join(bounds, lights_[light]);
        return bounds;
    }

    /// Reorders the group and returns the size of its first part. Neither part is under an eighth of the whole, which
    /// bounds the depth.
    size_t split(Group group, const Box3& box) const {
        constexpr int bins = 12;
        const auto bin_of = [&](uint32_t light, int axis) {
            const float along = (lights_[light].box.center()[axis] - box.min[axis]) / box.size()[axis];
            return along > 0 ? std::min(int(along * bins), bins - 1) : 0;
        };
        double least = infinity;
        int best_axis = -1, best_bin = 0;
        for (int axis = 0; axis < 3; ++axis) {
            LightBounds in_bin[bins], above[bins + 1], below;
            size_t counts[bins]{}, count_below = 0;
            for (const uint32_t light : group) {
                const int bin = bin_of(light, axis);
                in_bin[bin] = join(in_bin[bin], lights_[light]);
                ++counts[bin];
            }
            for (int bin = bins - 1; bin > 0; --bin) above[bin] = join(above[bin + 1], in_bin[bin]);
            for (int bin = 1; bin < bins; ++bin) {
                below = join(below, in_bin[bin - 1]);
                count_below += counts[bin - 1];
                const double cost = grouping_cost(below) + grouping_cost(above[bin]);
                if (8 * std::min(count_below, group.size() - count_below) < group.size() || cost >= least) continue;
                least = cost;
                best_axis = axis;
                best_bin = bin;
            }
        }
        if (best_axis >= 0)
            return std::partition(group.begin(), group.end(),
                                  [&](uint32_t light) { return bin_of(light, best_axis) < best_bin; }) -
                   group.begin();
        const auto key = [&, axis = box.majorAxis()](uint32_t light) { return lights_[light].box.center()[axis]; };
        std::nth_element(group.begin(), group.begin() + group.size() / 2, group.end(),
                         [&](uint32_t a, uint32_t b) { return key(a) < key(b); });
        return group.size() / 2;
    }

    LightTree& tree_;
    const std::vector<LightBounds>& lights_;
};

LightTree::LightTree(const std::vector<LightBounds>& lights) : leaves_(lights.size()) {
    if (lights.size() < 2) return;
    std::vector<uint32_t> order(lights.size());
    std::iota(order.begin(), order.end(), 0u);
    LightTreeBuilder(*this, lights).add_node(order, {}, LightTreeBuilder::child_capacity(order.size()));
}

}  // namespace kaustik
