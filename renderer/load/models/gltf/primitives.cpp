#include "renderer/load/models/gltf/primitives.h"

#include <numeric>

#include "renderer/load/models/gltf/accessors.h"

namespace kaustik {
namespace {

using Attributes = std::map<std::string, int>;

/// The accessor of an attribute, which must have a value for each vertex; -1 if there is none.
int attribute(const GltfDocument& document, const Attributes& attributes, const std::string& name, const Mesh& mesh) {
    const auto found = attributes.find(name);
    if (found == attributes.end()) return -1;
    const size_t count = document.at(document.gltf.accessors, found->second, "accessor").count;
    if (count != mesh.positions.size())
        document.fail(fmt::format("a primitive has {} of {} for {} positions", count, name, mesh.positions.size()));
    return found->second;
}

std::vector<Triangle> read_triangles(const GltfDocument& document, const tinygltf::Primitive& primitive,
                                     size_t vertex_count) {
    std::vector<uint32_t> indices(primitive.indices < 0 ? vertex_count : 0);
    std::iota(indices.begin(), indices.end(), 0);
    if (primitive.indices >= 0) indices = read_integers(document, primitive.indices, 1);
    const bool is_list = primitive.mode == TINYGLTF_MODE_TRIANGLES;
    std::vector<Triangle> triangles;
    triangles.reserve(indices.size() / (is_list ? 3 : 1));
    for (size_t i = 0; i + 2 < indices.size(); i += is_list ? 3 : 1) {
        triangles.push_back(
            {indices[primitive.mode == TINYGLTF_MODE_TRIANGLE_FAN ? 0 : i], indices[i + 1], indices[i + 2]});
        if (primitive.mode == TINYGLTF_MODE_TRIANGLE_STRIP && i % 2 == 1)
            std::swap(triangles.back()[1], triangles.back()[2]);
    }
    return triangles;
}

void add_morph(const GltfDocument& document, int accessor, double weight, std::vector<Vec3>& values) {
    if (accessor < 0 || weight == 0) return;
    const std::vector<Vec3> offsets = read_vectors(document, accessor);
    for (size_t i = 0; i < values.size(); ++i) values[i] += offsets[i] * float(weight);
}

/// Linear blend skinning.
void apply_skin(const GltfDocument& document, const Attributes& attributes, const std::vector<Matrix>& joints,
                Mesh& mesh) {
    std::vector<Matrix> blends;
    for (int set = 0;; ++set) {
        const int joint_accessor = attribute(document, attributes, fmt::format("JOINTS_{}", set), mesh);
        const int weight_accessor = attribute(document, attributes, fmt::format("WEIGHTS_{}", set), mesh);
        if (joint_accessor < 0 || weight_accessor < 0) break;
        const std::vector<uint32_t> indices = read_integers(document, joint_accessor, 4);
        const std::vector<float> weights = read_floats(document, weight_accessor, 4);
        blends.resize(mesh.positions.size(), Matrix(0.));
        for (size_t i = 0; i < indices.size(); ++i)
            if (weights[i] > 0) blends[i / 4] += document.at(joints, int(indices[i]), "joint") * weights[i];
    }
    for (size_t i = 0; i < blends.size(); ++i) {
        if (blends[i][3][3] == 0) continue;
        mesh.positions[i] = Vec3(Vec3d(mesh.positions[i]) * blends[i]);  // divides by the sum of the weights
        if (mesh.normals.empty()) continue;
        blends[i].inverse().transposed().multDirMatrix(Vec3(mesh.normals.values[i]), mesh.normals.values[i]);
    }
}

}  // namespace

Mesh read_primitive(const GltfDocument& document, const tinygltf::Primitive& primitive, const GltfPose& pose,
                    int uv_set) {
    Mesh mesh;
    if (primitive.mode < TINYGLTF_MODE_TRIANGLES || primitive.mode > TINYGLTF_MODE_TRIANGLE_FAN) {
        document.warn("points and lines are left out");
        return mesh;
    }
    if (!primitive.attributes.contains("POSITION")) return mesh;
    mesh.positions = read_vectors(document, primitive.attributes.at("POSITION"));
    mesh.triangles = read_triangles(document, primitive, mesh.positions.size());

    if (const int normals = attribute(document, primitive.attributes, "NORMAL", mesh); normals >= 0)
        mesh.normals.values = read_vectors(document, normals);
    if (const int colours = attribute(document, primitive.attributes, "COLOR_0", mesh); colours >= 0)
        mesh.colours.values = read_vectors(document, colours);
    if (const int uvs = attribute(document, primitive.attributes, fmt::format("TEXCOORD_{}", uv_set), mesh); uvs >= 0) {
        const std::vector<float> numbers = read_floats(document, uvs, 2);
        // glTF counts v from the top of the image.
        for (size_t i = 0; i < numbers.size(); i += 2) mesh.uvs.values.emplace_back(numbers[i], 1 - numbers[i + 1]);
    }

    for (size_t i = 0; i < std::min(primitive.targets.size(), pose.morph_weights.size()); ++i) {
        const Attributes& target = primitive.targets[i];
        add_morph(document, attribute(document, target, "POSITION", mesh), pose.morph_weights[i], mesh.positions);
        add_morph(document, attribute(document, target, "NORMAL", mesh), pose.morph_weights[i], mesh.normals.values);
    }
    if (!pose.joints.empty()) apply_skin(document, primitive.attributes, pose.joints, mesh);
    check_and_tidy(mesh, document.location);
    return mesh;
}

}  // namespace kaustik
