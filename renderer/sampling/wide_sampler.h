#pragma once

#include "accel/math/wide_records.h"
#include "renderer/sampling/sobol.h"

namespace kaustik::wide::KAUSTIK_ISA {

using Sample4s = Sample4Of<Floats>;
using SamplerPlaces = SamplerPlaceOf<Floats>;

/// The keys of all lanes. Hashing them is left to plain loops, which compilers vectorise where the processor can
/// multiply 64 bits.
using Keys = std::array<uint64_t, width>;

inline Keys keys_of(const SamplerPlaces& place) {
    const auto low = place.key_low.lanes(), high = place.key_high.lanes();
    Keys keys;
    for (size_t lane = 0; lane < width; ++lane) keys[lane] = uint64_t(high[lane]) << 32 | low[lane];
    return keys;
}

/// The lower half of each word, or with a shift of 32 the upper.
inline Uints halves_of(const Keys& words, int shift) {
    std::array<uint32_t, width> halves;
    for (size_t lane = 0; lane < width; ++lane) halves[lane] = uint32_t(words[lane] >> shift);
    return Uints::load(halves.data());
}

inline void set_keys(SamplerPlaces& place, const Keys& keys) {
    place.key_low = halves_of(keys, 0);
    place.key_high = halves_of(keys, 32);
}

inline Floats unit_floats(Uints bits) {
    return to_real((bits >> 8).as<int32_t>()) * 0x1p-24f;
}

/// For places that have counted this draw already.
inline Sample4s sobol_points(const SamplerPlaces& place) {
    const auto draws = place.draws.lanes();
    Keys keys = keys_of(place), first, second;
#pragma GCC unroll 1
    for (size_t lane = 0; lane < width; ++lane) {
        keys[lane] = hash_combine(keys[lane], uint32_t(draws[lane]));
        const auto [a, b] = sobol::seeds_of(keys[lane]);
        first[lane] = a;
        second[lane] = b;
    }
    const auto indices = sobol::scramble(sobol::reverse_bits(place.index), halves_of(keys, 0)).lanes();
    const Sample4s bits = gather<Sample4Of>([&](size_t lane) {
        const sobol::Lanes four = sobol::coordinates(indices[lane]);
        Sample4 as_floats;
        std::memcpy(static_cast<void*>(&as_floats), &four, sizeof four);
        return as_floats;
    });
    const auto unit = [](Floats coordinate, const Keys& seeds, int shift) {
        return unit_floats(sobol::reverse_bits(sobol::scramble(coordinate.as<uint32_t>(), halves_of(seeds, shift))));
    };
    return {{unit(bits.xy.x, first, 0), unit(bits.xy.y, first, 32)}, unit(bits.z, second, 0), unit(bits.w, second, 32)};
}

inline Sample4s independent_points(const SamplerPlaces& place, Ints nth) {
    const auto counts = nth.lanes();
    const auto indices = place.index.lanes();
    const Keys keys = keys_of(place);
    Keys first, second;
#pragma GCC unroll 1
    for (size_t lane = 0; lane < width; ++lane) {
        const auto [a, b] = Sampler::independent_bits(keys[lane], indices[lane], counts[lane]);
        first[lane] = a;
        second[lane] = b;
    }
    const auto unit = [](const Keys& words, int shift) { return unit_floats(halves_of(words, shift)); };
    return {{unit(first, 32), unit(first, 0)}, unit(second, 32), unit(second, 0)};
}

/// The numbers that `Sampler::next` gives, in the lanes that want them. The others get some numbers too, but do not
/// move on.
[[gnu::noinline]] inline Sample4s next_sample(const SamplerSettings& settings, SamplerPlaces& place,
                                              Mask wanted = true) {
    const Ints before = place.draws;
    if (settings.kind != SamplerKind::sobol && settings.kind != SamplerKind::independent) {
        const Staged<SamplerPlaceOf> places(place);
        place.draws = select(wanted, before + 1, before);
        return gather<Sample4Of>(wanted, [&](size_t lane) { return Sampler(settings, places[lane]).next(); });
    }
    place.draws = select(wanted, before + 1, before);
    if (settings.kind == SamplerKind::independent) return independent_points(place, before);
    const Ints beyond = before - Sampler::evenly_spread_draws;
    if (no_lane(wanted && beyond >= 0)) return sobol_points(place);
    if (no_lane(wanted && beyond < 0)) return independent_points(place, beyond);
    return select_records(beyond < 0, sobol_points(place), independent_points(place, beyond));
}

/// Gives the paths sequences of their own, for branches that leave a vertex beside the first.
inline void branch_off(SamplerPlaces& place, int branch) {
    const auto draws = place.draws.lanes();
    Keys keys = keys_of(place);
    for (size_t lane = 0; lane < width; ++lane)
        keys[lane] = hash_combine(keys[lane], uint64_t(branch) << 32 | uint32_t(draws[lane]));
    set_keys(place, keys);
}

}  // namespace kaustik::wide::KAUSTIK_ISA
