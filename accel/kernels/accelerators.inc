// Everything that is compiled once for each instruction set: see kernels.h. Beyond arithmetic on Floats, it needs
//   earlier, later    the lesser and the greater of two distances
//   is_met            the lanes where `starts_beyond(enter, leave)` is false; `leave` may be negative
//   push_unordered    writes the entries in some lanes to a stack
//   push_ordered      writes children with their distances, the farthest first; returns the nearest, which must exist
// The last two may write up to a whole vector past the end. What `RayStream` needs beyond that is in avx.inc.

// clang-format off
#include "accel/kernels/leaves.inc"
#include "accel/bvh/traverse.inc"
#ifdef KAUSTIK_HAS_DOUBLES
#include "accel/bvh/stream.inc"
#include "accel/bvh/packet.inc"
#undef KAUSTIK_HAS_DOUBLES
#endif
#include "accel/kdtree/traverse.inc"
#include "accel/grid/traverse.inc"
#include "accel/octree/traverse.inc"
// clang-format on

/// For the trees and instruction sets that have no `RayStream` and no `RayPacket`.
template <Goal goal, class Tree, class Answer>
bool trace_in_turns(const Forest<Tree>& /*forest*/, std::span<const Ray> /*rays*/, std::span<Answer> /*answers*/) {
    return false;
}

template <class Tree>
size_t trace_in_packets(const Forest<Tree>& /*forest*/, std::span<const Ray> /*rays*/, std::span<Hit> /*hits*/) {
    return 0;
}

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

    void intersect_all(std::span<const Ray> rays, std::span<Hit> hits, Coherence coherence) const override {
        const size_t done = coherence == Coherence::side_by_side ? trace_in_packets(forest_, rays, hits) : 0;
        if (!trace_in_turns<Goal::closest_hit>(forest_, rays.subspan(done), hits.subspan(done)))
            Accelerator::intersect_all(rays.subspan(done), hits.subspan(done), coherence);
    }

    void find_occluded(std::span<const Ray> rays, std::span<bool> answers) const override {
        if (!trace_in_turns<Goal::any_hit>(forest_, rays, answers)) Accelerator::find_occluded(rays, answers);
    }

    size_t memory_bytes() const override { return forest_.bytes(); }
    const Inspector* inspector() const override { return &inspector_; }

private:
    Forest<Tree> forest_;
    ForestInspector<Tree> inspector_{forest_};
};

const Kernels kernels{ForestAccelerator<Bvh>::make, ForestAccelerator<KdTree>::make, ForestAccelerator<Grid>::make,
                      ForestAccelerator<Octree>::make};
