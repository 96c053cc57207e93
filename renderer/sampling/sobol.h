#pragma once

#include <array>
#include <cstring>

#include "renderer/sampling/sampler.h"

// Four dimensions of the Sobol sequence with hash-based Owen scrambling (Burley 2020). Higher dimensions are padded
// with further shuffled copies. Scrambling works on bit-reversed numbers, so the tables are kept reversed too.

namespace kaustik::sobol {

using Lanes = uint32_t __attribute__((vector_size(16)));

template <class Bits>
constexpr Bits reverse_bits(Bits x) {
    x = (x << 16) | (x >> 16);
    x = ((x & 0x00ff00ffu) << 8) | ((x >> 8) & 0x00ff00ffu);
    x = ((x & 0x0f0f0f0fu) << 4) | ((x >> 4) & 0x0f0f0f0fu);
    x = ((x & 0x33333333u) << 2) | ((x >> 2) & 0x33333333u);
    return ((x & 0x55555555u) << 1) | ((x >> 1) & 0x55555555u);
}

/// A bijection in which each bit depends only on itself and those below it (Laine and Karras 2011; the constants are
/// Vegdahl's, 2021).
template <class Bits>
Bits scramble(Bits x, Bits seed) {
    x ^= x * 0x3d20adeau;
    x += seed;
    x *= (seed >> 16) | 1u;
    x ^= x * 0x05526c56u;
    return x ^ (x * 0x53a22864u);
}

/// For each byte of a reversed index, its share of the four reversed coordinates.
struct alignas(16) ByteTables {
    uint32_t shares[4][256][4]{};

    constexpr ByteTables() {
        // The primitive polynomials and first direction numbers of Joe and Kuo (2008).
        constexpr int degree[4]{0, 1, 2, 3};
        constexpr uint32_t coefficients[4]{0, 0, 1, 1}, first[4][3]{{}, {1}, {1, 3}, {1, 3, 1}};
        for (int axis = 0; axis < 4; ++axis) {
            const int s = degree[axis];
            uint32_t v[32]{};
            for (int i = 0; i < 32; ++i) {
                v[i] = i >= s && s > 0 ? v[i - s] ^ (v[i - s] >> s) : (s > 0 ? first[axis][i] : 1) << (31 - i);
                for (int k = 1; i >= s && k < s; ++k) v[i] ^= ((coefficients[axis] >> (s - 1 - k)) & 1) * v[i - k];
                const int place = 31 - i;
                for (int byte = 0; byte < 256; ++byte)
                    if ((byte >> (place % 8)) & 1) shares[place / 8][byte][axis] ^= reverse_bits(v[i]);
            }
        }
    }
};

inline constexpr ByteTables tables;

/// The four coordinates of a point, before scrambling. They are bit-reversed, as the index is.
inline Lanes coordinates(uint32_t index) {
    Lanes bits{};
    for (int byte = 0; byte < 4; ++byte) {
        Lanes share;
        std::memcpy(&share, tables.shares[byte][(index >> (8 * byte)) & 255], sizeof share);
        bits ^= share;
    }
    return bits;
}

/// Each word scrambles two coordinates.
inline std::array<uint64_t, 2> seeds_of(uint64_t key) {
    return {mix_bits(key), mix_bits(key + golden_gamma)};
}

inline Sample4 point(uint32_t reversed_index, uint64_t key) {
    const auto [a, b] = seeds_of(key);
    const Lanes seeds{uint32_t(a), uint32_t(a >> 32), uint32_t(b), uint32_t(b >> 32)};
    const Lanes bits = reverse_bits(scramble(coordinates(scramble(reversed_index, uint32_t(key))), seeds)) >> 8;
    using Signed = int32_t __attribute__((vector_size(16)));
    using Floats = float __attribute__((vector_size(16)));
    const Floats u = __builtin_convertvector(Signed(bits), Floats) * 0x1p-24f;
    return {{u[0], u[1]}, u[2], u[3]};
}

}  // namespace kaustik::sobol
