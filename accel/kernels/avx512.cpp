#include "accel/kernels/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

namespace kaustik::avx512 {

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt,avx512f,avx512vl,avx512dq"))), \
                             apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,bmi,bmi2,lzcnt,popcnt,avx512f,avx512vl,avx512dq")
#endif

// Vectors stay 256 bits wide, since wider ones slow the clock. The gain is in packing and registers.
inline __m256 pack(__m256 values, uint32_t lanes) {
    return _mm256_maskz_compress_ps(__mmask8(lanes), values);
}

#include "accel/kernels/avx.inc"
// The operations above are all that the kernels need.
#include "accel/kernels/accelerators.inc"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

}  // namespace kaustik::avx512
#endif
