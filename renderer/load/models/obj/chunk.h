#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "materials/base/errors/errors.h"
#include "renderer/load/models/polygons.h"

namespace kaustik {

struct ObjCounts {
    size_t positions = 0, uvs = 0, normals = 0, triangles = 0;
};

/// A run of whole statements of an OBJ file. Chunks are surveyed, then read, each independently of the others.
struct ObjChunk {
    /// A statement that holds from a triangle on.
    struct Setting {
        size_t first_triangle;
        std::string text;
        size_t offset;
    };
    struct Problem {
        size_t offset;
        std::string message;
    };

    size_t begin = 0, end = 0;  // in the file's text

    // Set by `survey_chunk`.
    ObjCounts counts;
    bool has_colours = false;
    std::vector<Setting> libraries, materials, smoothing;  // their triangles count from the chunk's first

    ObjCounts before;  // in all earlier chunks

    // Set by `read_chunk`.
    std::vector<Fan> fans;
    std::vector<Problem> warnings;  // each message's first place
    std::vector<Problem> errors;    // at most one

    void warn(size_t offset, std::string message);
};

/// Counts what the chunk holds, so that every chunk can then write straight to its place in the mesh.
void survey_chunk(std::string_view text, ObjChunk& chunk);

/// Fills the chunk's part of a mesh whose arrays have their full size. Normals and UVs, where the file has any, have
/// one more value at the end, for corners that name none.
void read_chunk(std::string_view text, ObjChunk& chunk, const ObjCounts& total, Mesh& mesh);

}  // namespace kaustik
