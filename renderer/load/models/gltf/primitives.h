#pragma once

#include <vector>

#include "renderer/load/models/gltf/document.h"

namespace kaustik {

/// How a node deforms its mesh.
struct GltfPose {
    std::vector<double> morph_weights;
    std::vector<Matrix> joints;  // from the bind pose to the model; empty without a skin
};

/// Has no triangles if the primitive is points or lines. `uv_set` is the n of the TEXCOORD_n to keep.
Mesh read_primitive(const GltfDocument& document, const tinygltf::Primitive& primitive, const GltfPose& pose,
                    int uv_set);

}  // namespace kaustik
