#pragma once

#include "integrators/radiosity/measure.h"

namespace kaustik::radiosity {

/// Irradiance at the nodes of a mesh. Albedo is left to the display, which thus shows textures in full.
struct Solution {
    ElementMesh mesh;
    uint32_t bounces;
    std::vector<Rgb> irradiance;
    std::vector<Rgb> caustics;  // the part of it that came from the lights by mirrors or glass; empty if none

    // A solve that was stopped leaves out the direct light, and has an ambient term for what is missing.
    bool rough = true;
    Rgb ambient{0};
    size_t element_count = SIZE_MAX;  // of the mesh when `irradiance` was made
};

/// What a solve has measured so far. All else that it does is quick and deterministic, so it is done again.
struct Measurements {
    std::vector<Reading> direct, reflected;
};

// The stored formats, which docs/radiosity.md lays out. `scene_hash` is the scene's `lighting_hash`. The readers trust
// nothing, and throw an InputError that says what is wrong.

std::string encode(const Solution& solution, uint64_t scene_hash);
Solution decode_solution(std::string_view bytes, const Scene& scene, uint64_t scene_hash, const Location& location);

std::string encode(const Measurements& measurements, uint64_t scene_hash);
bool holds_measurements(std::string_view bytes);
Measurements decode_measurements(std::string_view bytes, uint64_t scene_hash);

/// A binary PLY of the lit sides of the leaves, with the radiance at each vertex.
std::string encode_ply(const Solution& solution);

}  // namespace kaustik::radiosity
