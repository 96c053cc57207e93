#include "renderer/sampling/sampler.h"

#include <bit>

#include "renderer/sampling/sobol.h"

namespace kaustik {
namespace {

/// A random permutation of 0 .. count - 1, by walking the cycles of a bijection on the next power of two.
uint32_t permute(uint32_t index, uint32_t count, uint64_t key) {
    const uint32_t mask = std::bit_ceil(count) - 1;
    do {
        index = sobol::scramble(index ^ (index >> 1), uint32_t(key)) & mask;
    } while (index >= count);
    return uint32_t((index + (key >> 32)) % count);
}

}  // namespace

Sampler::Sampler(const SamplerSettings& settings, Stream stream, uint64_t sequence, uint32_t index)
    : key_(key_of(settings, stream, sequence)),
      index_(index),
      reversed_index_(sobol::reverse_bits(index)),
      strata_(settings.strata),
      // A grid is only for positions in a pixel: anywhere else it would be biased.
      kind_(stream == Stream::pixel ? settings.kind : std::min(settings.kind, SamplerKind::jittered)) {}

Sampler::Sampler(const SamplerSettings& settings, const SamplerPlace& place)
    : key_(uint64_t(place.key_high) << 32 | place.key_low),
      index_(place.index),
      reversed_index_(sobol::reverse_bits(place.index)),
      strata_(settings.strata),
      draws_(place.draws),
      asides_(place.asides),
      kind_(settings.kind) {}

namespace {

// It is all integer arithmetic, so every instruction set gives the same numbers.
#if defined(__x86_64__) && !defined(__clang__)
[[gnu::target_clones("avx2", "default"), gnu::flatten]]
#endif
Sample4
sobol_point(uint32_t reversed_index, uint64_t key) {
    return sobol::point(reversed_index, key);
}

}  // namespace

Sample4 Sampler::next() {
    if (++draws_ > evenly_spread_draws || kind_ == SamplerKind::independent) return independent();
    const uint64_t key = hash_combine(key_, draws_);
    return kind_ == SamplerKind::sobol ? sobol_point(reversed_index_, key) : stratified(key);
}

Sample4 Sampler::independent() const {
    const auto [a, b] =
        independent_bits(key_, index_, draws_ - 1 - (kind_ == SamplerKind::sobol ? evenly_spread_draws : 0));
    return {{unit_float(a), unit_float(a << 32)}, unit_float(b), unit_float(b << 32)};
}

Sample4 Sampler::stratified(uint64_t key) const {
    const uint32_t cells = strata_ * strata_;
    const auto cell_point = [&](uint64_t pair, const Vec2& within, bool rotated) {
        const uint32_t cell = permute(index_ % cells, cells, hash_combine(key + pair, index_ / cells));
        const uint32_t column = cell % strata_, row = cell / strata_;
        // Rotating by atan(1 / strata) gives every sample a row and a column of its own.
        const Vec2 offset = rotated ? Vec2(float(row) + 0.5f, float(strata_ - column) - 0.5f) / float(strata_) : within;
        const Vec2 point = (Vec2(float(column), float(row)) + offset) / float(strata_);
        return Vec2(std::min(point.x, below_one), std::min(point.y, below_one));
    };
    const Sample4 jitter = independent();
    const bool regular = draws_ == 1 && kind_ != SamplerKind::jittered;
    const Vec2 xy = cell_point(0, regular ? Vec2(0.5f) : jitter.xy, regular && kind_ == SamplerKind::rotated_grid);
    const Vec2 zw = cell_point(1, {jitter.z, jitter.w}, false);
    return {xy, zw.x, zw.y};
}

}  // namespace kaustik
