#pragma once

#include <cstdint>

#include "materials/base/parameters/parameters.h"

namespace kaustik::radiosity {

// docs/limits.md lists these for users.
inline constexpr uint32_t most_elements = 8'000'000;
inline constexpr uint32_t finest_resolution = 1024;
inline constexpr uint32_t most_patches = 500'000;
inline constexpr uint32_t most_matrix_patches = 4096;

/// The surfaces stand where they are at this time.
inline constexpr float solved_time = 0.5f;

enum class Method { progressive, gauss_seidel };
enum class Look { flat, interpolated, gather };

/// What decides the mesh before any light is known.
struct Coarseness {
    uint32_t resolution;
    float element_size;  // an upper bound; may be infinite
};

/// All that a solution depends on, besides the scene.
struct Settings {
    Coarseness coarseness;
    Method method;
    float residual;
    float contrast;
    uint32_t subdivisions, max_elements;
    uint32_t light_samples, rays, caustic_rays;
    uint32_t bounces;
    uint64_t seed;
    Location location;  // of the integrator, for refusals
};

Declaration declaration();
Settings read_settings(const Parameters& integrator, uint64_t seed);

}  // namespace kaustik::radiosity
