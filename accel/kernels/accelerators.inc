// Everything that is compiled once for each instruction set: see kernels.h. Beyond arithmetic on Floats, it needs
//   earlier, later    the lesser and the greater of two distances
//   is_met            the lanes where `starts_beyond(enter, leave)` is false; `leave` may be negative
//   push_unordered    writes the entries in some lanes to a stack
//   push_all_ordered  writes children with their distances, the farthest first, and returns how many
//   push_ordered      the same, but returns the nearest, of which there must be one
// The last three may write up to a whole vector past the end.

// clang-format off
#include "accel/kernels/leaves.inc"
#include "accel/bvh/traverse.inc"
#include "accel/bvh/stream.inc"
#include "accel/kdtree/traverse.inc"
#include "accel/grid/traverse.inc"
#include "accel/octree/traverse.inc"
// clang-format on

template <class Tree>
class ForestAccelerator final : public Accelerator {
public:
    explicit ForestAccelerator(Forest<Tree> forest) : forest_(std::move(forest)) {}

    static std::unique_ptr<Accelerator> make(Forest<Tree> forest) {
        return std::make_unique<ForestAccelerator>(std::move(forest));
    }

    bool intersect(const Ray& ray, Hit& hit) const override {
        hit = {ray.t_max, 0, 0, 0, 0};
        return Search<Goal::closest_hit, Tree>::run(forest_, forest_.top, ray, 0, hit);
    }

    bool occluded(const Ray& ray) const override {
        Hit hit{ray.t_max, 0, 0, 0, 0};
        return Search<Goal::any_hit, Tree>::run(forest_, forest_.top, ray, 0, hit);
    }

    void intersect_all(std::span<const Ray> rays, std::span<Hit> hits) const override {
        if (!stream<Goal::closest_hit>(rays, hits)) Accelerator::intersect_all(rays, hits);
    }

    void find_occluded(std::span<const Ray> rays, std::span<bool> answers) const override {
        if (!stream<Goal::any_hit>(rays, answers)) Accelerator::find_occluded(rays, answers);
    }

    size_t memory_bytes() const override { return forest_.bytes(); }
    const Inspector* inspector() const override { return &inspector_; }

private:
    /// Returns false if the rays are better traced one by one.
    template <Goal goal, class Answer>
    bool stream(std::span<const Ray> rays, std::span<Answer> answers) const {
        if constexpr (std::is_same_v<Tree, Bvh>)
            if (rays.size() >= RayStream<goal>::least_rays) {
                RayStream<goal>(forest_, rays, answers).trace();
                return true;
            }
        return false;
    }

    Forest<Tree> forest_;
    ForestInspector<Tree> inspector_{forest_};
};

const Kernels kernels{ForestAccelerator<Bvh>::make, ForestAccelerator<KdTree>::make, ForestAccelerator<Grid>::make,
                      ForestAccelerator<Octree>::make};
