// The vector operations that AVX2 and AVX-512 share. The including file defines `pack`, and eight `Doubles`
// with arithmetic, `widen`, `narrow`, `reciprocal` and `lanes_of_mixed_sign`.
#define KAUSTIK_HAS_DOUBLES

using Floats = float __attribute__((vector_size(32)));
using Mask = int32_t __attribute__((vector_size(32)));

inline uint32_t lane_bits(Mask mask) {
    return _mm256_movemask_ps(Floats(mask));
}

inline Floats splat(float x) {
    return _mm256_set1_ps(x);
}

inline Floats load(const void* data) {
    return _mm256_loadu_ps(static_cast<const float*>(data));
}

inline void store(void* data, Floats values) {
    _mm256_storeu_ps(static_cast<float*>(data), values);
}

// Distances are compared as integers, in a quarter of the time. That misorders only negative ones among themselves,
// which are all behind the ray.
inline Floats earlier(Floats a, Floats b) {
    return Floats(_mm256_min_epi32(__m256i(a), __m256i(b)));
}

inline Floats later(Floats a, Floats b) {
    return Floats(_mm256_max_epi32(__m256i(a), __m256i(b)));
}

inline Mask is_met(Floats enter, Floats leave) {
    return Mask(leave) + (loosening + 1) > Mask(enter);
}

/// Those of some lanes that hold the least of their distances.
inline uint32_t least_lanes(Floats distances, uint32_t lanes) {
    const Mask chosen = (int(lanes) & Mask{1, 2, 4, 8, 16, 32, 64, 128}) != 0;
    const Floats own = chosen ? distances : splat(infinity);
    Floats least = earlier(own, _mm256_permute2f128_ps(own, own, 1));
    least = earlier(least, _mm256_permute_ps(least, 0b01'00'11'10));
    least = earlier(least, _mm256_permute_ps(least, 0b10'11'00'01));
    return lane_bits(own == least) & lanes;
}

template <class Entry>
void push_unordered(const Entry* entries, uint32_t lanes, Entry* stack) {
    store(stack, pack(load(entries), lanes));
}

struct RankedChildren {
    Floats links;
    uint32_t met;
};

[[gnu::always_inline]] inline RankedChildren push_ranked(const Link* children, const uint32_t* orders, uint32_t octant,
                                                         Floats enter, Mask met, Link* links, float* distances) {
    const __m256i order = _mm256_srlv_epi32(__m256i(load(orders)), _mm256_set1_epi32(int(3 * octant)));
    const Floats ranked = _mm256_permutevar8x32_ps(load(children), order);
    const uint32_t ranks = lane_bits(Mask(_mm256_permutevar8x32_ps(Floats(met), order)));
    store(links, pack(ranked, ranks));
    store(distances, pack(_mm256_permutevar8x32_ps(enter, order), ranks));
    return {ranked, ranks};
}

inline uint32_t push_all_ordered(const Link* children, const uint32_t* orders, uint32_t octant, Floats enter, Mask met,
                                 Link* links, float* distances) {
    return __builtin_popcount(push_ranked(children, orders, octant, enter, met, links, distances).met);
}

inline Link push_ordered(const Link* children, const uint32_t* orders, uint32_t octant, Floats enter, Mask met,
                         Link* links, float* distances) {
    const auto [ranked, ranks] = push_ranked(children, orders, octant, enter, met, links, distances);
    // Reading it back from the stack would wait for the packing.
    return {uint32_t(Mask(ranked)[highest_bit(ranks)])};
}
