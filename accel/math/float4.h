#pragma once

#include <cstring>

#include "accel/math/real.h"

namespace kaustik {

// Vectors of GCC and Clang, which every processor's baseline has. Arithmetic and comparisons work lane by lane.
using Float4 = float __attribute__((vector_size(16)));
using Int4 = int32_t __attribute__((vector_size(16)));

inline Float4 to_float4(const Vec3& v) {
    return Float4{v.x, v.y, v.z, 0};
}

inline Float4 splat4(float x) {
    return Float4{x, x, x, x};
}

/// Like `max4`, gives `b` where either is NaN.
inline Float4 min4(Float4 a, Float4 b) {
#ifdef __SSE__
    return __builtin_ia32_minps(a, b);
#else
    return a < b ? a : b;
#endif
}

inline Float4 max4(Float4 a, Float4 b) {
#ifdef __SSE__
    return __builtin_ia32_maxps(a, b);
#else
    return a > b ? a : b;
#endif
}

inline Float4 abs4(Float4 v) {
    return Float4(Int4(v) & 0x7fffffff);
}

/// Bit i is the sign of lane i.
inline uint32_t sign_bits(Int4 v) {
#ifdef __SSE__
    return __builtin_ia32_movmskps(Float4(v));
#else
    const Int4 bits = (v >> 31) & Int4{1, 2, 4, 8};
    return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}

/// Of the first three lanes; the first of equals.
inline int largest_axis(Float4 v) {
    return v[2] > std::max(v[0], v[1]) ? 2 : v[1] > v[0] ? 1 : 0;
}

inline Float4 load4(const float* values) {
    Float4 loaded;
    std::memcpy(&loaded, values, sizeof loaded);
    return loaded;
}

inline Float4 sqrt4(Float4 x) {
#ifdef __SSE__
    return __builtin_ia32_sqrtps(x);
#else
    return Float4{std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3])};
#endif
}

// So that Float4 can be the `Real` of a simple formula.
inline Float4 select(Int4 mask, Float4 chosen, Float4 otherwise) {
    return mask ? chosen : otherwise;
}
inline Float4 abs(Float4 x) {
    return abs4(x);
}
inline Float4 sqrt(Float4 x) {
    return sqrt4(x);
}
inline Float4 min(Float4 a, Float4 b) {
    return min4(b, a);
}
inline Float4 max(Float4 a, Float4 b) {
    return max4(b, a);
}

}  // namespace kaustik
