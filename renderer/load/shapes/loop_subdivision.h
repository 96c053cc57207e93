#pragma once

#include "accel/geometry/mesh.h"

namespace kaustik {

/// What the module for OpenSubdiv exports.
struct Subdivider {
    /// Loop's subdivision of a mesh whose triangles each have three different vertices, and whose uvs and colours have
    /// indices of their own. The result lies on the limit surface, and has its normals. Returns false for a topology
    /// that OpenSubdiv refuses.
    bool (*loop)(const Mesh& coarse, int levels, Mesh& fine);
};

}  // namespace kaustik
