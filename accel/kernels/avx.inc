// The vector operations that AVX2 and AVX-512 share. The including file defines `lanes_at_most` and `pack`.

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

inline size_t push_unordered(const Link* links, Floats enter, Floats leave, Link* to) {
    const uint32_t met = lanes_at_most(enter, leave);
    store(to, pack(load(links), met));
    return __builtin_popcount(met);
}

inline size_t push_ordered(const Link* children, const uint32_t* orders, uint32_t octant, Floats enter, Floats leave,
                           Link* links, float* distances) {
    const __m256i order = _mm256_srlv_epi32(__m256i(load(orders)), _mm256_set1_epi32(int(3 * octant)));
    enter = _mm256_permutevar8x32_ps(enter, order);
    const uint32_t met = lanes_at_most(enter, _mm256_permutevar8x32_ps(leave, order));
    store(links, pack(_mm256_permutevar8x32_ps(load(children), order), met));
    store(distances, pack(enter, met));
    return __builtin_popcount(met);
}

inline size_t keep_within(float limit, size_t size, Link* links, float* distances) {
    size_t kept = 0;
    for (size_t i = 0; i < size; i += lane_count) {
        const Floats some_links = load(links + i), some_distances = load(distances + i);
        const uint32_t near = _bzhi_u32(lanes_at_most(some_distances, splat(limit)), std::min<size_t>(size - i, 8));
        store(links + kept, pack(some_links, near));
        store(distances + kept, pack(some_distances, near));
        kept += __builtin_popcount(near);
    }
    return kept;
}
