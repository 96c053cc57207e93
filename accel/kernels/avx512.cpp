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

inline __m256 pack(__m256 values, uint32_t lanes) {
    return _mm256_maskz_compress_ps(__mmask8(lanes), values);
}

using Doubles = double __attribute__((vector_size(64)));

inline Doubles widen(__m256 values) {
    return _mm512_maskz_cvtps_pd(0xff, values);
}
inline __m256 narrow(Doubles values) {
    return _mm512_maskz_cvtpd_ps(0xff, values);
}
inline Doubles reciprocal(Doubles values) {
    return 1 / values;
}

/// Where one of the three is negative and another is positive.
inline uint32_t lanes_of_mixed_sign(Doubles a, Doubles b, Doubles c) {
    const Doubles least = _mm512_maskz_min_pd(0xff, a, _mm512_maskz_min_pd(0xff, b, c));
    const Doubles most = _mm512_maskz_max_pd(0xff, a, _mm512_maskz_max_pd(0xff, b, c));
    return _mm512_cmp_pd_mask(least * most, Doubles{}, _CMP_LT_OQ);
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
