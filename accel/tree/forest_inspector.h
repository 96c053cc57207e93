#pragma once

#include <limits>
#include <vector>

#include "accel/tree/forest.h"
#include "accel/tree/outline.h"
#include "accel/world/inspector.h"

namespace kaustik {

/// Defined by the baseline kernels alone, since all kernels take the same steps.
template <class Tree>
TraversalCounts count_traversal(const Forest<Tree>& forest, const Ray& ray);
template <class Tree>
void list_hits_in(const Forest<Tree>& forest, const Ray& ray, std::vector<Hit>& hits);

template <class Tree>
class ForestInspector final : public Inspector {
public:
    explicit ForestInspector(const Forest<Tree>& forest) : forest_(forest), world_(*forest.world) {}

    TraversalCounts count(const Ray& ray) const override { return count_traversal(forest_, ray); }

    void list_hits(const Ray& ray, std::vector<Hit>& hits) const override { list_hits_in(forest_, ray, hits); }

    double sah_cost() const override {
        const double root_area = half_area(forest_.top.bounds.box());
        if (root_area == 0) return 0;
        double total = weighted_work(forest_.top);
        std::vector<double> work;
        work.reserve(forest_.by_geometry.size());
        for (const Tree& tree : forest_.by_geometry) work.push_back(weighted_work(tree));
        for (const Instance& instance : world_.instances) {
            if (!instance.transformed || work[instance.geometry] == 0) continue;
            const Box3 box = forest_.by_geometry[instance.geometry].bounds.box();
            total += work[instance.geometry] * half_area(box, instance.pose.to_world) / half_area(box);
        }
        return total / root_area;
    }

    void for_each_box(int max_depth, const std::function<void(const NodeBox&)>& visit) const override {
        std::vector<bool> entered(world_.instances.size());  // one instance can be in many cells
        const auto show = [&](const Bounds& box, const Affine& to_world, int depth) {
            if (box.box().isEmpty()) return;
            NodeBox placed{{}, depth};
            for (int i = 0; i < 8; ++i) {
                const Float4 corner = (Int4{i & 1, i & 2, i & 4, 0} != 0) ? box.max : box.min;
                placed.corners[i] = to_world.point({corner[0], corner[1], corner[2]});
            }
            visit(placed);
        };
        const auto enter = [&](const Instance& instance, int root_depth) {
            const auto show_inner = [&](const Bounds& box, int depth, std::span<const Link>) {
                show(box, instance.pose.to_world, root_depth + depth);
            };
            forest_.by_geometry[instance.geometry].outline(max_depth - root_depth, show_inner);
        };
        if (max_depth < 0) return;
        forest_.top.outline(max_depth, [&](const Bounds& box, int depth, std::span<const Link> contents) {
            show(box, {}, depth);
            for (const Link link : contents) {
                if (depth == max_depth || !link.is_object() || is_shape(link) || entered[link.index()]) continue;
                entered[link.index()] = true;
                enter(world_.instances[link.index()], depth + 1);
            }
        });
    }

private:
    static double half_area(const Box3& box, const Affine& map = {}) {
        const Vec3d size(box.size());
        const Vec3d x = Vec3d(map.x) * size.x, y = Vec3d(map.y) * size.y, z = Vec3d(map.z) * size.z;
        return x.cross(y).length() + y.cross(z).length() + z.cross(x).length();
    }

    bool is_shape(Link link) const { return link.is_object() && world_.geometry_of(link.index()).shape; }

    /// The sum over a tree's nodes of their half areas times what is done there.
    double weighted_work(const Tree& tree) const {
        double total = 0;
        tree.outline(std::numeric_limits<int>::max(), [&](const Bounds& box, int, std::span<const Link> contents) {
            size_t work = 1;
            for (const Link link : contents) work += link.is_triangles() ? link.triangle_count() : is_shape(link);
            total += half_area(box.box()) * double(work);
        });
        return total;
    }

    const Forest<Tree>& forest_;
    const World& world_;
};

}  // namespace kaustik
