#include "renderer/load/models/gltf/nodes.h"

#include <Imath/ImathQuat.h>

#include <span>

#include "renderer/load/models/gltf/accessors.h"

namespace kaustik {
namespace {

/// glTF's columns are Imath's rows, so the order in memory is the same.
template <class Number>
Matrix matrix_from(const Number* numbers) {
    Matrix matrix;
    for (int row = 0; row < 4; ++row) std::copy_n(numbers + 4 * row, 3, matrix[row]);
    return matrix;
}

/// A part that is empty has no effect.
template <class Number>
Matrix compose(std::span<const Number> scale, std::span<const Number> rotation, std::span<const Number> translation) {
    Matrix matrix;
    if (scale.size() == 3) matrix.setScale(Vec3d(scale[0], scale[1], scale[2]));
    if (rotation.size() == 4)
        matrix *= Imath::Quatd(rotation[3], rotation[0], rotation[1], rotation[2]).normalized().toMatrix44();
    if (translation.size() == 3) std::copy_n(translation.begin(), 3, matrix[3]);
    return matrix;
}

Matrix local_transform(const tinygltf::Node& node) {
    return node.matrix.size() == 16 ? matrix_from(node.matrix.data())
                                    : compose<double>(node.scale, node.rotation, node.translation);
}

/// The roots and all below them, parents first. The nodes must form trees.
std::vector<int> descendants(const GltfDocument& document, std::vector<int> nodes) {
    std::vector<bool> seen(document.gltf.nodes.size());
    for (size_t i = 0; i < nodes.size(); ++i) {
        const std::vector<int>& children = document.at(document.gltf.nodes, nodes[i], "node").children;
        if (seen[nodes[i]]) document.fail(fmt::format("node {} has two parents, or is its own ancestor", nodes[i]));
        seen[nodes[i]] = true;
        std::copy(children.begin(), children.end(), std::back_inserter(nodes));
    }
    return nodes;
}

std::vector<int> parentless_nodes(const GltfDocument& document) {
    const std::vector<tinygltf::Node>& nodes = document.gltf.nodes;
    std::vector<bool> has_parent(nodes.size());
    for (const tinygltf::Node& node : nodes)
        for (const int child : node.children) has_parent[&document.at(nodes, child, "node") - nodes.data()] = true;
    std::vector<int> roots;
    for (size_t i = 0; i < nodes.size(); ++i)
        if (!has_parent[i]) roots.push_back(int(i));
    return roots;
}

}  // namespace

GltfNodes::GltfNodes(const GltfDocument& document) : to_model(document.gltf.nodes.size()) {
    const tinygltf::Model& gltf = document.gltf;
    in_scene = descendants(document, parentless_nodes(document));
    for (const int node : in_scene) {
        to_model[node] = local_transform(gltf.nodes[node]) * to_model[node];
        for (const int child : gltf.nodes[node].children) to_model[child] = to_model[node];
    }
    if (!gltf.scenes.empty())
        in_scene = descendants(document, document.at(gltf.scenes, std::max(gltf.defaultScene, 0), "scene").nodes);
}

std::vector<Matrix> instance_transforms(const GltfDocument& document, const tinygltf::Node& node) {
    const GltfSettings attributes = GltfSettings(node.extensions, "EXT_mesh_gpu_instancing")["attributes"];
    if (!attributes) return {Matrix()};
    const auto read = [&](const char* name, int width) {
        return attributes.index(name) < 0 ? std::vector<float>() : read_floats(document, attributes.index(name), width);
    };
    const std::vector<float> scales = read("SCALE", 3), rotations = read("ROTATION", 4), moves = read("TRANSLATION", 3);
    std::vector<Matrix> transforms(std::max({scales.size() / 3, rotations.size() / 4, moves.size() / 3}));
    for (size_t i = 0; i < transforms.size(); ++i) {
        const auto part = [i](std::span<const float> all, size_t width) {
            return i * width < all.size() ? all.subspan(i * width, width) : all.first(0);
        };
        transforms[i] = compose(part(scales, 3), part(rotations, 4), part(moves, 3));
    }
    return transforms;
}

std::vector<Matrix> joint_transforms(const GltfDocument& document, int skin_index, const GltfNodes& nodes) {
    const tinygltf::Skin& skin = document.at(document.gltf.skins, skin_index, "skin");
    std::vector<float> unbind;
    if (skin.inverseBindMatrices >= 0) unbind = read_floats(document, skin.inverseBindMatrices, 16);
    std::vector<Matrix> transforms;
    for (size_t i = 0; i < skin.joints.size(); ++i)
        transforms.push_back((16 * i < unbind.size() ? matrix_from(&unbind[16 * i]) : Matrix()) *
                             document.at(nodes.to_model, skin.joints[i], "node"));
    return transforms;
}

}  // namespace kaustik
