#pragma once

#include <vector>

#include "renderer/load/models/gltf/document.h"

namespace kaustik {

/// The nodes of the file's main scene, with their transforms composed.
struct GltfNodes {
    explicit GltfNodes(const GltfDocument& document);

    std::vector<int> in_scene;
    std::vector<Matrix> to_model;  // for every node of the file, since a skin's joints may lie outside the scene
};

/// Where a node's mesh stands within the node: once, or as often as EXT_mesh_gpu_instancing says.
std::vector<Matrix> instance_transforms(const GltfDocument& document, const tinygltf::Node& node);

/// For each joint, from the skin's bind pose to the model.
std::vector<Matrix> joint_transforms(const GltfDocument& document, int skin, const GltfNodes& nodes);

}  // namespace kaustik
