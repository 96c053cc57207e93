#pragma once

#include <array>

#include "accel/math/random.h"
#include "accel/math/real.h"

namespace kaustik {

/// Four numbers in [0, 1). Each is well spread by itself, and `xy` as a pair.
template <class Real>
struct Sample4Of {
    Vec2Of<Real> xy;
    Real z, w;
};
using Sample4 = Sample4Of<float>;

enum class SamplerKind { sobol, independent, jittered, grid, rotated_grid };

struct SamplerSettings {
    SamplerKind kind = SamplerKind::sobol;
    uint32_t strata = 4;  // along each side, for the jittered and grid samplers
    uint64_t seed = 0;
};

/// Keeps the numbers of different uses apart.
enum class Stream : uint8_t { pixel, pass, light_path, caustic_path, form_factor, layers, gather };

/// All that a `Sampler` knows beyond its settings.
template <class Real>
struct SamplerPlaceOf {
    UintOf<Real> key_low, key_high;  // of its sequence
    UintOf<Real> index;
    IntOf<Real> draws, asides;  // so far
};
using SamplerPlace = SamplerPlaceOf<float>;

/// The random numbers of one path: a function of the seed, the sequence and the index in it, and of nothing else.
/// The paths of one sequence, such as a pixel's samples or a pass's light paths, are spread evenly among themselves.
class Sampler {
public:
    /// Deeper in a path, even spacing no longer lowers the error enough to pay for itself.
    static constexpr int evenly_spread_draws = 8;

    static uint64_t key_of(const SamplerSettings& settings, Stream stream, uint64_t sequence) {
        return hash_combine(hash_combine(settings.seed, uint64_t(stream)), sequence);
    }

    /// The two words that make up a sample's nth draw of independent numbers, counted from 0.
    static std::array<uint64_t, 2> independent_bits(uint64_t key, uint32_t index, int nth) {
        Random random(key + 2 * uint64_t(index) + 1);
        random.skip(2 * uint64_t(nth));
        const uint64_t first = random.bits();
        return {first, random.bits()};
    }

    Sampler(const SamplerSettings& settings, Stream stream, uint64_t sequence, uint32_t index);
    /// Goes on from a place in `Stream::pixel`.
    Sampler(const SamplerSettings& settings, const SamplerPlace& place);
    SamplerPlace place() const { return {uint32_t(key_), uint32_t(key_ >> 32), index_, draws_, asides_}; }

    Sample4 next();

    /// An independent number for a rare choice. It does not shift what `next` returns.
    float aside() {
        Random random(key_ + 2 * uint64_t(index_));
        random.skip(asides_++);
        return random.uniform();
    }

private:
    Sample4 independent() const;
    Sample4 stratified(uint64_t key) const;

    uint64_t key_;
    uint32_t index_, reversed_index_, strata_;
    int draws_ = 0, asides_ = 0;
    SamplerKind kind_;
};

}  // namespace kaustik
