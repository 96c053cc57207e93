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

struct Doubles {
    __m256d low, high;

    Doubles operator+(const Doubles& other) const { return {low + other.low, high + other.high}; }
    Doubles operator-(const Doubles& other) const { return {low - other.low, high - other.high}; }
    Doubles operator*(const Doubles& other) const { return {low * other.low, high * other.high}; }
    double operator[](size_t lane) const {
        double value;
        std::memcpy(&value, reinterpret_cast<const double*>(this) + lane, sizeof value);
        return value;
    }
};

inline Doubles widen(__m256 values) {
    return {_mm256_cvtps_pd(_mm256_castps256_ps128(values)), _mm256_cvtps_pd(_mm256_extractf128_ps(values, 1))};
}
inline __m256 narrow(const Doubles& values) {
    return _mm256_set_m128(_mm256_cvtpd_ps(values.high), _mm256_cvtpd_ps(values.low));
}
inline Doubles reciprocal(const Doubles& values) {
    return {1 / values.low, 1 / values.high};
}

/// Where one of the three is negative and another is positive.
inline uint32_t lanes_of_mixed_sign(__m256d a, __m256d b, __m256d c) {
    const __m256d extremes = _mm256_min_pd(a, _mm256_min_pd(b, c)) * _mm256_max_pd(a, _mm256_max_pd(b, c));
    return _mm256_movemask_pd(_mm256_cmp_pd(extremes, __m256d{}, _CMP_LT_OQ));
}
inline uint32_t lanes_of_mixed_sign(const Doubles& a, const Doubles& b, const Doubles& c) {
    return lanes_of_mixed_sign(a.low, b.low, c.low) | lanes_of_mixed_sign(a.high, b.high, c.high) << 4;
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
