#pragma once

#include "accel/math/random.h"
#include "accel/math/vector.h"

namespace kaustik {

/// Four numbers in [0, 1). Each is well spread by itself, and `xy` as a pair.
struct Sample4 {
    Vec2 xy;
    float z, w;
};

enum class SamplerKind { sobol, independent, jittered, grid, rotated_grid };

struct SamplerSettings {
    SamplerKind kind = SamplerKind::sobol;
    uint32_t strata = 4;  // along each side, for the jittered and grid samplers
    uint64_t seed = 0;
};

/// Keeps the numbers of different uses apart.
enum class Stream : uint8_t { pixel, pass, light_path, caustic_path, form_factor, layers, gather };

/// The random numbers of one path: a function of the seed, the sequence and the index in it, and of nothing else.
/// The paths of one sequence, such as a pixel's samples or a pass's light paths, are spread evenly among themselves.
class Sampler {
public:
    Sampler(const SamplerSettings& settings, Stream stream, uint64_t sequence, uint32_t index);

    Sample4 next();

    /// An independent number for a rare choice. It does not shift what `next` returns.
    float aside() { return aside_.uniform(); }

private:
    Sample4 independent();
    Sample4 stratified(uint64_t key);

    uint64_t key_;
    Random aside_, fill_;
    uint32_t index_, reversed_index_, strata_;
    uint32_t draws_ = 0;
    SamplerKind kind_;
};

}  // namespace kaustik
