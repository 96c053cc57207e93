#pragma once

#include <bit>
#include <type_traits>

#include "accel/math/vector.h"

// A formula that is written over a type `Real` serves one path with `float`, and many at once with `wide::Floats`.
// These are the words that such formulas use; accel/math/wide.h gives them their wide meaning. A comparison gives a
// mask, with an answer for each lane. So a formula chooses with `select`, and branches only to skip work that no lane
// needs.

namespace kaustik {

/// The types that go with a `Real`.
template <class Real>
struct Kin {
    using Mask = bool;
    using Double = double;
    using Int = int32_t;
    using Uint = uint32_t;
    template <class Enum>
    using Choice = Enum;
};

template <class Real>
using MaskOf = typename Kin<Real>::Mask;
template <class Real>
using IntOf = typename Kin<Real>::Int;
template <class Real>
using UintOf = typename Kin<Real>::Uint;
template <class Real>
using Vec2Of = Imath::Vec2<Real>;
template <class Real>
using Vec3Of = Imath::Vec3<Real>;
/// For an argument that is to be converted, and has no say in which `Real` is meant.
template <class T>
using Same = std::type_identity_t<T>;

inline bool any_lane(bool mask) {
    return mask;
}
inline bool all_lanes(bool mask) {
    return mask;
}
inline bool no_lane(bool mask) {
    return !mask;
}

template <class T>
T select(bool mask, const T& chosen, const Same<T>& otherwise) {
    return mask ? chosen : otherwise;
}

inline float abs(float x) {
    return std::abs(x);
}
inline float sqrt(float x) {
    return std::sqrt(x);
}
inline double sqrt(double x) {
    return std::sqrt(x);
}
inline float copysign(float size, float sign) {
    return std::copysign(size, sign);
}
/// Like `max`, gives `a` if either is NaN.
inline float min(float a, float b) {
    return std::min(a, b);
}
inline float max(float a, float b) {
    return std::max(a, b);
}
inline int32_t min(int32_t a, int32_t b) {
    return std::min(a, b);
}
inline int32_t max(int32_t a, int32_t b) {
    return std::max(a, b);
}

/// Rounds toward zero. The result must fit.
inline int32_t to_int(float x) {
    return int32_t(x);
}
inline float to_real(int32_t x) {
    return float(x);
}
inline int32_t bits_of(float x) {
    return std::bit_cast<int32_t>(x);
}
inline float real_from_bits(int32_t bits) {
    return std::bit_cast<float>(bits);
}

/// From 0 up to the period, for negative numbers too.
inline int32_t modulo(int32_t x, int32_t period) {
    const int32_t remainder = x % period;
    return remainder < 0 ? remainder + period : remainder;
}

template <class T>
T fetch(const T* table, int32_t index) {
    return table[index];
}
inline bool is_zero(const Vec3& v) {
    return v == Vec3(0);
}

template <class Record>
Record select_records(bool mask, const Record& chosen, const Record& otherwise) {
    return mask ? chosen : otherwise;
}

/// Two neighbours in a sorted list, and the index of the first.
template <class Real>
struct Bracket {
    IntOf<Real> index;
    Real start, end;
};

/// In the list of `count` + 1 values from `table[first]` on, those that x lies between: start ≤ x < end. It must lie
/// within the list, and `count` is a power of two. The table goes on for a vector after its last list.
template <class T>
Bracket<float> bracket(const T* table, int32_t first, int count, float x) {
    const T* list = table + first;
    int32_t index = 0;
    for (int half = count / 2; half > 0; half /= 2) index += half & -int(list[index + half] <= T(x));
    return {index, float(list[index]), float(list[index + 1])};
}

}  // namespace kaustik
