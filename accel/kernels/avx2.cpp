#include "accel/kernels/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

namespace kaustik::avx2 {

/// For each set of lanes, their numbers in rising order, a byte each.
constexpr std::array<uint64_t, 256> packed_lanes = [] {
    std::array<uint64_t, 256> table{};
    for (uint32_t lanes = 0; lanes < 256; ++lanes)
        for (int lane = 7; lane >= 0; --lane)
            if (lanes >> lane & 1) table[lanes] = table[lanes] << 8 | lane;
    return table;
}();

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,bmi,bmi2,lzcnt,popcnt")
#endif

/// Moves the chosen lanes to the front.
inline __m256 pack(__m256 values, uint32_t lanes) {
    return _mm256_permutevar8x32_ps(values, _mm256_cvtepu8_epi32(_mm_loadu_si64(&packed_lanes[lanes])));
}

#include "accel/kernels/avx.inc"
// The operations above are all that the kernels need.
#include "accel/kernels/accelerators.inc"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

}  // namespace kaustik::avx2
#endif
