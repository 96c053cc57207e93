#pragma once

#include <cstdint>

namespace kaustik {

/// A bijection that spreads every input bit over the output (the finaliser of Steele et al.'s SplitMix64).
inline uint64_t mix_bits(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
}

inline constexpr uint64_t golden_gamma = 0x9e3779b97f4a7c15;

inline uint64_t hash_combine(uint64_t hash, uint64_t value) {
    return mix_bits(hash + (value + 1) * golden_gamma);
}

/// In [0, 1).
inline float unit_float(uint64_t bits) {
    return static_cast<float>(bits >> 40) * 0x1p-24f;
}

/// A stream of independent numbers that is a function of its seed alone.
class Random {
public:
    explicit Random(uint64_t seed) : state_(mix_bits(seed)) {}

    uint64_t bits() { return mix_bits(state_ += golden_gamma); }
    void skip(uint64_t count) { state_ += count * golden_gamma; }
    float uniform() { return unit_float(bits()); }
    float uniform(float low, float high) { return low + (high - low) * uniform(); }
    uint32_t below(uint32_t count) { return static_cast<uint32_t>(((bits() >> 32) * count) >> 32); }

private:
    uint64_t state_;
};

}  // namespace kaustik
