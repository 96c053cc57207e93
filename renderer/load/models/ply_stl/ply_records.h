#pragma once

#include <string>
#include <vector>

#include "accel/geometry/mesh.h"
#include "renderer/load/models/ply_stl/ply_header.h"

namespace kaustik {

struct CheckedPly {
    /// Only vertices and then faces, under a plain header: what Assimp is sure to read rightly.
    std::string bytes;
    /// Those given by face. Assimp would keep one for each vertex, and so close the seams.
    CornerValues<Vec2> uvs;
    size_t triangles = 0, vertices = 0;
};

/// Walks a file's records. Throws InputError if they are cut short, are not numbers or name a vertex that is not there.
CheckedPly check_ply_records(const PlyHeader& header, const std::shared_ptr<const Source>& source);

}  // namespace kaustik
