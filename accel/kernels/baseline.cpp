#include "accel/kernels/kernels.h"

namespace kaustik {
namespace baseline {

// Eight lanes as two halves. Left to split wide vectors themselves, compilers fall back on scalars for comparisons.
struct Floats {
    Float4 low, high;

    Floats operator+(const Floats& other) const { return {low + other.low, high + other.high}; }
    Floats operator-(const Floats& other) const { return {low - other.low, high - other.high}; }
    Floats operator*(const Floats& other) const { return {low * other.low, high * other.high}; }
    float operator[](size_t lane) const { return std::bit_cast<std::array<float, lane_count>>(*this)[lane]; }
};

struct Mask {
    Int4 low, high;

    Mask operator&(const Mask& other) const { return {low & other.low, high & other.high}; }
    Mask operator|(const Mask& other) const { return {low | other.low, high | other.high}; }
};

inline Mask operator<=(const Floats& a, const Floats& b) {
    return {a.low <= b.low, a.high <= b.high};
}

inline uint32_t lane_bits(const Mask& mask) {
    return sign_bits(mask.low) | sign_bits(mask.high) << 4;
}

inline Floats splat(float x) {
    return {splat4(x), splat4(x)};
}

inline Floats load(const void* data) {
    Floats result;
    std::memcpy(&result.low, data, sizeof(Float4));
    std::memcpy(&result.high, static_cast<const float*>(data) + 4, sizeof(Float4));
    return result;
}

inline Floats earlier(const Floats& a, const Floats& b) {
    return {min4(a.low, b.low), min4(a.high, b.high)};
}

inline Floats later(const Floats& a, const Floats& b) {
    return {max4(a.low, b.low), max4(a.high, b.high)};
}

inline Mask is_met(const Floats& enter, const Floats& leave) {
    return {Int4(leave.low) + loosening >= Int4(enter.low), Int4(leave.high) + loosening >= Int4(enter.high)};
}

inline void push_unordered(const Link* children, uint32_t lanes, Link* links) {
    for (; lanes; lanes &= lanes - 1) *links++ = children[std::countr_zero(lanes)];
}

inline Link push_ordered(const Link* children, const uint32_t* orders, uint32_t octant, const Floats& enter,
                         const Mask& met, Link* links, float* distances) {
    const uint32_t lanes = lane_bits(met);
    const auto entries = std::bit_cast<std::array<float, lane_count>>(enter);
    size_t count = 0;
    for (const uint32_t order : std::span(orders, lane_count)) {
        const uint32_t lane = order >> 3 * octant & 7;
        links[count] = children[lane];
        distances[count] = entries[lane];
        count += lanes >> lane & 1;
    }
    return links[count - 1];
}

#include "accel/kernels/accelerators.inc"

}  // namespace baseline

template <class Tree>
TraversalCounts count_traversal(const Forest<Tree>& forest, const Ray& ray) {
    baseline::CountedHit hit{{ray.t_max, 0, 0, 0, 0}, {}};
    baseline::Search<baseline::Goal::count, Tree>::run(forest, forest.top, ray, 0, hit);
    return hit.counts;
}

template TraversalCounts count_traversal(const Forest<Bvh>&, const Ray&);
template TraversalCounts count_traversal(const Forest<KdTree>&, const Ray&);
template TraversalCounts count_traversal(const Forest<Grid>&, const Ray&);
template TraversalCounts count_traversal(const Forest<Octree>&, const Ray&);

template <class Tree>
void list_hits_in(const Forest<Tree>& forest, const Ray& ray, std::vector<Hit>& hits) {
    baseline::ListedHits found{{ray.t_max, 0, 0, 0, 0}, &hits};
    baseline::Search<baseline::Goal::all_hits, Tree>::run(forest, forest.top, ray, 0, found);
}

template void list_hits_in(const Forest<Bvh>&, const Ray&, std::vector<Hit>&);
template void list_hits_in(const Forest<KdTree>&, const Ray&, std::vector<Hit>&);
template void list_hits_in(const Forest<Grid>&, const Ray&, std::vector<Hit>&);
template void list_hits_in(const Forest<Octree>&, const Ray&, std::vector<Hit>&);

const Kernels& kernels_for([[maybe_unused]] Isa isa) {
#ifdef __x86_64__
    if (isa == Isa::avx512) return avx512::kernels;
    if (isa == Isa::avx2) return avx2::kernels;
#endif
    return baseline::kernels;
}

}  // namespace kaustik
