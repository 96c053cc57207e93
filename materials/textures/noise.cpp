#include "materials/textures/noise.h"

#include "accel/math/random.h"
#include "materials/base/colour/colour_math.h"

namespace kaustik {
namespace {

/// The height at `offset` of a lattice point's ramp, which rises toward one of the twelve edges of a cube.
float lattice_ramp(uint64_t hash, const Vec3& offset) {
    const int axis = int(((hash >> 32) * 3) >> 32);
    return offset[axis] * (float(hash & 2) - 1) + offset[(axis + 1) % 3] * (float(2 * (hash & 1)) - 1);
}

float gradient_noise(const Vec3& p, uint64_t seed) {
    constexpr float farthest = 1e15f;  // fits an integer
    if (!(p.length2() < farthest * farthest)) return 0;
    const Vec3 cell = each_channel(p, [](float x) { return std::floor(x); }), offset = p - cell;
    const Vec3 fade = each_channel(offset, [](float t) { return t * t * t * (t * (t * 6 - 15) + 10); });
    const auto ramp = [&](int x, int y, int z) {
        // Large odd multipliers give nearby lattice points unrelated keys.
        const uint64_t key = uint64_t(int64_t(cell.x) + x) * 0xd1b54a32d192ed03 +
                             uint64_t(int64_t(cell.y) + y) * 0xabc98388fb8fac03 +
                             uint64_t(int64_t(cell.z) + z) * 0x8cb92ba72f3d8dd7;
        return lattice_ramp(mix_bits(key + seed), offset - Vec3(float(x), float(y), float(z)));
    };
    const auto edge = [&](int y, int z) { return blend(ramp(0, y, z), ramp(1, y, z), fade.x); };
    const auto face = [&](int z) { return blend(edge(0, z), edge(1, z), fade.y); };
    return std::clamp(blend(face(0), face(1), fade.z), -1.f, 1.f);
}

}  // namespace

float FractalNoise::sum(Vec3 p, bool folded) const {
    float total = 0, amplitude = 1, amplitudes = 0;
    for (int octave = 0; octave < octaves; ++octave) {
        p += Vec3(0.37f, 0.61f, 0.23f);  // keeps the octaves' lattices, where each is zero, apart
        const float value = gradient_noise(p, hash_combine(seed, octave));
        total += amplitude * (folded ? std::abs(value) : value);
        amplitudes += amplitude;
        amplitude /= 2;
        p *= 2;
    }
    return total / amplitudes;
}

}  // namespace kaustik
