#pragma once

#include <cstddef>
#include <cstdint>

// Set above real use, so that a slip of the keyboard is refused before it exhausts the machine. docs/limits.md lists
// them for users.

namespace kaustik::limits {

inline constexpr int image_side = 65536;
inline constexpr uint64_t pixels = uint64_t{1} << 28;
inline constexpr uint32_t samples_per_pixel = 1'000'000'000;
inline constexpr size_t include_depth = 32;
inline constexpr size_t includes = 100'000;  // in one scene of another renderer, where a file may be read again
inline constexpr size_t nesting = 256;       // of brackets, XML elements and attribute blocks, so that code may recurse
inline constexpr size_t texture_parts = 1000;  // of one texture, with those that it names multiplied out
inline constexpr uint64_t unpacked_bytes = uint64_t{1} << 32;  // of one compressed file
inline constexpr uint64_t included_bytes = uint64_t{1} << 34;
inline constexpr size_t material_depth = 32;  // of materials and textures that name others
inline constexpr int group_depth = 100;
inline constexpr uint64_t placed_shapes = 10'000'000;  // with groups and instances multiplied out
inline constexpr uint64_t emitting_triangles = 50'000'000;
inline constexpr uint64_t generated_triangles = 20'000'000;  // of one patch, tube, displacement or the like
inline constexpr int csg_shapes = 10'000;
inline constexpr int polygon_points = 10'000;
inline constexpr double field_evaluations = 2e10;  // an implicit surface's grid points times its primitives
inline constexpr double coordinate = 1e15;
inline constexpr int threads = 4096;

}  // namespace kaustik::limits
