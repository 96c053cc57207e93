#pragma once

#include <hwy/highway.h>

#include <array>
#include <cstring>

#include "accel/math/real.h"

// Vectors as wide as the instruction set that the file is compiled for, by way of Highway. Only files that
// `kaustik_wide_source` compiles once for each instruction set may run this code: see tools/cmake/wide.cmake.
// Every operation rounds as its scalar twin in real.h does, so all instruction sets give the same bits.

#ifndef KAUSTIK_ISA
#define KAUSTIK_ISA baseline
#endif

namespace kaustik::wide::KAUSTIK_ISA {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tag = hn::CappedTag<T, 16>;
inline constexpr size_t width = hn::MaxLanes(Tag<float>());

struct Mask {
    hn::Mask<Tag<float>> raw;

    Mask() = default;
    Mask(hn::Mask<Tag<float>> mask) : raw(mask) {}
    Mask(bool everywhere) : Mask(first(everywhere ? width : 0)) {}

    static Mask first(size_t count) { return hn::FirstN(Tag<float>(), count); }
    static Mask from_bits(uint64_t bits) {
        return hn::LoadMaskBits(Tag<float>(), reinterpret_cast<const uint8_t*>(&bits));
    }

    /// Bit i is lane i.
    uint32_t bits() const {
        uint64_t bits = 0;
        hn::StoreMaskBits(Tag<float>(), raw, reinterpret_cast<uint8_t*>(&bits));
        return uint32_t(bits);
    }

    friend Mask operator&&(Mask a, Mask b) { return hn::And(a.raw, b.raw); }
    friend Mask operator||(Mask a, Mask b) { return hn::Or(a.raw, b.raw); }
    friend Mask operator!(Mask a) { return hn::Not(a.raw); }
};

inline bool no_lane(Mask mask) {
    return hn::AllFalse(Tag<float>(), mask.raw);
}
inline bool any_lane(Mask mask) {
    return !no_lane(mask);
}
inline bool all_lanes(Mask mask) {
    return hn::AllTrue(Tag<float>(), mask.raw);
}

template <class Visit>
void each_bit(uint32_t bits, const Visit& visit) {
    for (; bits; bits &= bits - 1) visit(size_t(std::countr_zero(bits)));
}

/// Calls `visit(lane)` for the lanes of a mask, in order. It is the way back to scalar code, for what is rare.
template <class Visit>
void each_lane(Mask mask, const Visit& visit) {
    each_bit(mask.bits(), visit);
}

/// A float, or an integer of 32 bits, in each lane.
template <class T>
struct Wide {
    hn::Vec<Tag<T>> raw;

    Wide() = default;
    Wide(hn::Vec<Tag<T>> vector) : raw(vector) {}
    Wide(T everywhere) : raw(hn::Set(Tag<T>(), everywhere)) {}

    static Wide load(const T* values) { return hn::LoadU(Tag<T>(), values); }
    std::array<T, width> lanes() const {
        std::array<T, width> values;
        hn::StoreU(raw, Tag<T>(), values.data());
        return values;
    }
    /// The same bits as another type.
    template <class Other>
    Wide<Other> as() const {
        return hn::BitCast(Tag<Other>(), raw);
    }

    friend Wide operator+(Wide a, Wide b) { return hn::Add(a.raw, b.raw); }
    friend Wide operator-(Wide a, Wide b) { return hn::Sub(a.raw, b.raw); }
    friend Wide operator*(Wide a, Wide b) { return hn::Mul(a.raw, b.raw); }
    friend Wide operator/(Wide a, Wide b) { return hn::Div(a.raw, b.raw); }
    friend Wide operator-(Wide a) { return hn::Neg(a.raw); }
    friend Wide operator&(Wide a, Wide b) { return hn::And(a.raw, b.raw); }
    friend Wide operator|(Wide a, Wide b) { return hn::Or(a.raw, b.raw); }
    friend Wide operator^(Wide a, Wide b) { return hn::Xor(a.raw, b.raw); }
    friend Wide operator<<(Wide a, int bits) { return hn::ShiftLeftSame(a.raw, bits); }
    friend Wide operator>>(Wide a, int bits) { return hn::ShiftRightSame(a.raw, bits); }
    Wide& operator+=(Wide other) { return *this = *this + other; }
    Wide& operator-=(Wide other) { return *this = *this - other; }
    Wide& operator*=(Wide other) { return *this = *this * other; }
    Wide& operator/=(Wide other) { return *this = *this / other; }
    Wide& operator^=(Wide other) { return *this = *this ^ other; }

    friend Mask operator==(Wide a, Wide b) { return hn::RebindMask(Tag<float>(), hn::Eq(a.raw, b.raw)); }
    friend Mask operator!=(Wide a, Wide b) { return !(a == b); }
    friend Mask operator<(Wide a, Wide b) { return hn::RebindMask(Tag<float>(), hn::Lt(a.raw, b.raw)); }
    friend Mask operator>(Wide a, Wide b) { return b < a; }
    friend Mask operator>=(Wide a, Wide b) { return b <= a; }
    friend Mask operator<=(Wide a, Wide b) {
        if constexpr (std::is_integral_v<T>)
            return !(b < a);
        else
            return hn::Le(a.raw, b.raw);
    }

    friend Wide min(Wide a, Wide b) { return has_ordered_extremes ? hn::Min(b.raw, a.raw) : a.unless(b < a, b).raw; }
    friend Wide max(Wide a, Wide b) { return has_ordered_extremes ? hn::Max(b.raw, a.raw) : a.unless(a < b, b).raw; }

    Wide unless(Mask mask, Wide other) const {
        return hn::IfThenElse(hn::RebindMask(Tag<T>(), mask.raw), other.raw, raw);
    }

private:
    /// The vector instructions of x86 give their second operand if either is NaN. Others have other rules.
    static constexpr bool has_ordered_extremes = HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128;
};

using Floats = Wide<float>;
using Ints = Wide<int32_t>;
using Uints = Wide<uint32_t>;
using Vec2s = Vec2Of<Floats>;
using Vec3s = Vec3Of<Floats>;

/// A double in each lane, which takes two vectors.
class Doubles {
public:
    Doubles() = default;
    Doubles(double everywhere) : low_(hn::Set(Half(), everywhere)), high_(low_) {}
#if HWY_TARGET == HWY_SCALAR
    explicit Doubles(Floats x) : Doubles(x.lanes()[0]) {}
    explicit operator Floats() const {
        return float(hn::GetLane(low_));
    }
#else
    explicit Doubles(Floats x)
        : low_(hn::PromoteTo(Half(), hn::LowerHalf(Narrow(), x.raw))),
          high_(hn::PromoteTo(Half(), hn::UpperHalf(Narrow(), x.raw))) {}
    explicit operator Floats() const {
        return hn::Combine(Tag<float>(), hn::DemoteTo(Narrow(), high_), hn::DemoteTo(Narrow(), low_));
    }
#endif

    friend Doubles operator+(const Doubles& a, const Doubles& b) {
        return {hn::Add(a.low_, b.low_), hn::Add(a.high_, b.high_)};
    }
    friend Doubles operator-(const Doubles& a, const Doubles& b) {
        return {hn::Sub(a.low_, b.low_), hn::Sub(a.high_, b.high_)};
    }
    friend Doubles operator*(const Doubles& a, const Doubles& b) {
        return {hn::Mul(a.low_, b.low_), hn::Mul(a.high_, b.high_)};
    }
    friend Doubles operator/(const Doubles& a, const Doubles& b) {
        return {hn::Div(a.low_, b.low_), hn::Div(a.high_, b.high_)};
    }
    friend Doubles sqrt(const Doubles& x) {
        return {hn::Sqrt(x.low_), hn::Sqrt(x.high_)};
    }

private:
    using Half = hn::CappedTag<double, (width + 1) / 2>;
    using Narrow = hn::Rebind<float, Half>;

    Doubles(hn::Vec<Half> low, hn::Vec<Half> high) : low_(low), high_(high) {}

    hn::Vec<Half> low_, high_;
};

/// A value of an enumeration in each lane.
template <class Enum>
struct Choices {
    Ints values;

    Choices(Ints numbers) : values(numbers) {}
    Choices(Enum everywhere) : values(int32_t(everywhere)) {}
    friend Mask operator==(const Choices& a, const Choices& b) { return a.values == b.values; }
};

template <class T>
Wide<T> select(Mask mask, const Wide<T>& chosen, const Same<Wide<T>>& otherwise) {
    return otherwise.unless(mask, chosen);
}
inline Mask select(Mask mask, Mask chosen, Mask otherwise) {
    return (mask && chosen) || (!mask && otherwise);
}
template <class Enum>
Choices<Enum> select(Mask mask, const Choices<Enum>& chosen, const Same<Choices<Enum>>& otherwise) {
    return select(mask, chosen.values, otherwise.values);
}
inline Vec2s select(Mask mask, const Vec2s& a, const Vec2s& b) {
    return {select(mask, a.x, b.x), select(mask, a.y, b.y)};
}
inline Vec3s select(Mask mask, const Vec3s& a, const Vec3s& b) {
    return {select(mask, a.x, b.x), select(mask, a.y, b.y), select(mask, a.z, b.z)};
}

inline Floats abs(Floats x) {
    return hn::Abs(x.raw);
}
inline Floats sqrt(Floats x) {
    return hn::Sqrt(x.raw);
}
inline Floats copysign(Floats size, Floats sign) {
    return hn::CopySign(size.raw, sign.raw);
}
inline Ints to_int(Floats x) {
    return hn::ConvertTo(Tag<int32_t>(), x.raw);
}
inline Floats to_real(Ints x) {
    return hn::ConvertTo(Tag<float>(), x.raw);
}
inline Ints bits_of(Floats x) {
    return x.as<int32_t>();
}
inline Floats real_from_bits(Ints bits) {
    return bits.as<float>();
}

/// Exact while x has no more than 23 bits. Beyond that it is at least in range.
inline Ints modulo(Ints x, int32_t period) {
    Ints remainder = x - to_int(to_real(x) * (1 / float(period))) * period;
    remainder = select(remainder < 0, remainder + period, remainder);
    remainder = select(remainder < period, remainder, remainder - period);
    return min(max(remainder, 0), period - 1);
}

/// By plain loads. The processors' own gathers take longer to answer, and overlap fewer cache misses.
template <class T>
[[gnu::always_inline]] inline Wide<T> fetch(const T* table, Ints index) {
    alignas(Ints) std::array<int32_t, width> places = index.lanes();
    if constexpr (width == 1) return table[places[0]];  // GCC 12 gets a vector of one float wrong
    asm("" : "+m"(places));  // reading them from memory is quicker than taking the vector apart
    typedef T Native __attribute__((vector_size(sizeof(Ints))));  // GCC ignores the attribute in an alias
    return [&]<size_t... lane>(std::index_sequence<lane...>) {
        return std::bit_cast<Wide<T>>(Native{table[places[lane]]...});
    }
    (std::make_index_sequence<width>());
}

// The twins of accel/math/vector.h.
inline Floats square(Floats x) {
    return x * x;
}
inline Floats safe_sqrt(Floats x) {
    return sqrt(max(x, 0));
}
inline Floats fraction_of(Floats x) {
    return x - to_real(to_int(x));
}
inline Floats dot(const Vec3s& a, const Vec3s& b) {
    return a.dot(b);
}
inline Vec3s cross(const Vec3s& a, const Vec3s& b) {
    return a.cross(b);
}
inline Vec3s normalize(const Vec3s& v) {
    return v * (1 / sqrt(v.length2()));
}
inline Vec3s abs(const Vec3s& v) {
    return {abs(v.x), abs(v.y), abs(v.z)};
}
inline Floats max_component(const Vec3s& v) {
    return max(v.x, max(v.y, v.z));
}
inline Mask is_zero(const Vec3s& v) {
    return v.x == 0 && v.y == 0 && v.z == 0;
}

}  // namespace kaustik::wide::KAUSTIK_ISA

template <>
struct kaustik::Kin<kaustik::wide::KAUSTIK_ISA::Floats> {
    using Mask = wide::KAUSTIK_ISA::Mask;
    using Double = wide::KAUSTIK_ISA::Doubles;
    using Int = wide::KAUSTIK_ISA::Ints;
    using Uint = wide::KAUSTIK_ISA::Uints;
    template <class Enum>
    using Choice = wide::KAUSTIK_ISA::Choices<Enum>;
};
