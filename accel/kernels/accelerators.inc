// Everything that is compiled once for each instruction set: see kernels.h. Beyond arithmetic on Floats, it needs
//   earlier, later    the lesser and the greater of two distances
//   is_met            the lanes where `starts_beyond(enter, leave)` is false; `leave` may be negative
//   push_unordered    writes the children in some lanes to a stack
//   push_ordered      the same with their distances, the farthest first; returns the nearest, of which there must be
//   one
// The last two may write up to a whole vector past the end.

// clang-format off
#include "accel/kernels/leaves.inc"
#include "accel/bvh/traverse.inc"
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

    size_t memory_bytes() const override { return forest_.bytes(); }
    const Inspector* inspector() const override { return &inspector_; }

private:
    Forest<Tree> forest_;
    ForestInspector<Tree> inspector_{forest_};
};

const Kernels kernels{ForestAccelerator<Bvh>::make, ForestAccelerator<KdTree>::make, ForestAccelerator<Grid>::make,
                      ForestAccelerator<Octree>::make};
