#pragma once

#include "accel/math/vector.h"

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

/// A box in the form that is quickest to grow. The fourth lanes are free for other uses.
struct Bounds {
    Float4 min, max;

    static Bounds none() { return {splat4(infinity), splat4(-infinity)}; }
    static Bounds of(const Box3& box) { return {to_float4(box.min), to_float4(box.max)}; }

    Box3 box() const { return {{min[0], min[1], min[2]}, {max[0], max[1], max[2]}}; }

    void extend(Float4 point) { extend({point, point}); }
    void extend(const Bounds& other) { *this = {min4(min, other.min), max4(max, other.max)}; }
    Bounds overlap(const Bounds& other) const { return {max4(min, other.min), min4(max, other.max)}; }

    bool has_volume() const { return min[0] < max[0] && min[1] < max[1] && min[2] < max[2]; }

    bool contains(const Bounds& other) const {
        const Int4 inside = (min <= other.min) & (other.max <= max);
        return inside[0] & inside[1] & inside[2];
    }

    float longest_side() const {
        const Float4 size = max - min;
        return std::max(size[0], std::max(size[1], size[2]));
    }
};

}  // namespace kaustik
