#include "renderer/load/models/gltf/materials.h"
#include "renderer/load/models/gltf/nodes.h"
#include "renderer/load/models/gltf/primitives.h"
#include "renderer/load/models/limits.h"
#include "renderer/load/models/material_values.h"

namespace kaustik {
namespace {

double degrees_from(double angle) {
    return angle * 180 / std::numbers::pi;
}

Vec3 matrix_row(const Matrix& matrix, int row) {
    return Vec3(Vec3d(matrix[row][0], matrix[row][1], matrix[row][2]));
}

// Cameras and lights point down their node's -z.

Value map_camera(const tinygltf::Camera& camera, const Matrix& to_model) {
    const Vec3 position = matrix_row(to_model, 3);
    const Vec3 forward = -matrix_row(to_model, 2).normalized() * std::max(1.f, position.length());
    Value result = Value::object({{"type", camera.type},
                                  {"position", position},
                                  {"look_at", position + forward},
                                  {"up", matrix_row(to_model, 1).normalized()}});
    if (camera.type == "orthographic")
        result.set("height", 2 * std::abs(camera.orthographic.ymag));
    else
        result.set("fov", degrees_from(camera.perspective.yfov));
    return result;
}

double aspect_ratio(const tinygltf::Camera& camera) {
    return camera.type == "orthographic" ? std::abs(camera.orthographic.xmag / camera.orthographic.ymag)
                                         : camera.perspective.aspectRatio;
}

/// Candela and lux are kept as they are, in step with emission, which glTF gives in candela per square metre.
Value map_light(const tinygltf::Light& light, const Matrix& to_model) {
    const std::vector<double>& c = light.color;
    const Vec3 strength = Vec3((c.size() == 3 ? Vec3d(c[0], c[1], c[2]) : Vec3d(1)) * light.intensity);
    const Vec3 direction = -matrix_row(to_model, 2).normalized();
    if (light.type == "directional")
        return Value::object({{"type", "directional"}, {"direction", direction}, {"irradiance", strength}});
    Value result =
        Value::object({{"type", light.type}, {"position", matrix_row(to_model, 3)}, {"intensity", strength}});
    if (light.type != "spot") return result;
    result.set("direction", direction);
    result.set("inner_angle", degrees_from(std::min(light.spot.innerConeAngle, light.spot.outerConeAngle)));
    result.set("outer_angle", degrees_from(light.spot.outerConeAngle));
    return result;
}

/// Each primitive becomes a piece, shared by the nodes that do not deform it.
class GltfImporter {
public:
    explicit GltfImporter(ModelFile& file)
        : document_(file), nodes_(document_), textures_(document_), with_materials_(file.with_materials) {}

    Model import() {
        const tinygltf::Model& gltf = document_.gltf;
        for (const int index : nodes_.in_scene) {
            const tinygltf::Node& node = gltf.nodes[index];
            const Matrix& to_model = nodes_.to_model[index];
            if (node.mesh >= 0) add_mesh(node, to_model);
            if (node.camera >= 0) {
                const tinygltf::Camera& camera = document_.at(gltf.cameras, node.camera, "camera");
                if (model_.cameras.empty()) model_.aspect_ratio = aspect_ratio(camera);
                model_.cameras.push_back(map_camera(camera, to_model));
                model_.cameras.back().key = node.name.empty() ? camera.name : node.name;
            }
            if (const int light = GltfSettings(node.extensions, "KHR_lights_punctual").index("light"); light >= 0)
                model_.lights.push_back(map_light(document_.at(gltf.lights, light, "light"), to_model));
        }
        if (model_.placements.empty()) document_.fail("its scene holds no triangles");
        model_.is_up_certain = true;
        return std::move(model_);
    }

private:
    struct MaterialEntry {
        uint32_t index;
        int uv_set;
    };

    void add_mesh(const tinygltf::Node& node, const Matrix& to_model) {
        const tinygltf::Mesh& mesh = document_.at(document_.gltf.meshes, node.mesh, "mesh");
        GltfPose pose{node.weights.empty() ? mesh.weights : node.weights, {}};
        const auto [pieces, is_new] = pieces_.try_emplace({node.mesh, node.skin, pose.morph_weights});
        if (is_new) {
            if (node.skin >= 0) pose.joints = joint_transforms(document_, node.skin, nodes_);
            for (const tinygltf::Primitive& primitive : mesh.primitives) add_piece(primitive, pose, pieces->second);
        }
        const std::vector<Matrix> instances = instance_transforms(document_, node);
        if (model_.placements.size() + instances.size() * pieces->second.size() > max_placements)
            document_.fail(fmt::format("its nodes place meshes more often than the limit of {}", max_placements));
        for (const Matrix& instance : instances) {
            // A skin's joints place the mesh, whatever its own node says.
            const Matrix placed = node.skin >= 0 ? instance : instance * to_model;
            for (int row = 0; row < 4; ++row)
                if (!is_in_range(matrix_row(placed, row)))
                    document_.fail(fmt::format("the transform of the node '{}' is out of range", node.name));
            for (const uint32_t piece : pieces->second) place(piece, placed);
        }
    }

    /// A scale of zero on one axis flattens a mesh, which cannot then be an instance; on all it hides the mesh.
    void place(uint32_t piece, const Matrix& to_model) {
        if (determinant(to_model) != 0) return model_.placements.push_back({piece, to_model});
        if (matrix_row(to_model, 0) == Vec3(0) && matrix_row(to_model, 1) == Vec3(0)) return;
        auto flat = std::make_shared<Mesh>(*model_.pieces[piece].mesh);
        for (Vec3& position : flat->positions) position = Vec3(Vec3d(position) * to_model);
        flat->normals = {};
        check_and_tidy(*flat, document_.location);
        model_.placements.push_back({uint32_t(model_.pieces.size()), Matrix()});
        model_.pieces.push_back({std::move(flat), model_.pieces[piece].materials});
    }

    void add_piece(const tinygltf::Primitive& primitive, const GltfPose& pose, std::vector<uint32_t>& pieces) {
        const MaterialEntry material = material_of(primitive);
        auto mesh = std::make_shared<Mesh>(read_primitive(document_, primitive, pose, material.uv_set));
        if (mesh->triangles.empty()) return;
        pieces.push_back(model_.pieces.size());
        model_.pieces.push_back({std::move(mesh), {material.index}});
    }

    MaterialEntry material_of(const tinygltf::Primitive& primitive) {
        const int index = with_materials_ ? primitive.material : -1;
        const bool has_colours = with_materials_ && primitive.attributes.contains("COLOR_0");
        if (const auto known = materials_.find({index, has_colours}); known != materials_.end()) return known->second;
        GltfMaterial material = index < 0 ? GltfMaterial{fallback_material(has_colours)}
                                          : map_gltf_material(document_, index, has_colours, textures_);
        model_.materials.push_back(std::move(material.settings));
        return materials_[{index, has_colours}] = {uint32_t(model_.materials.size() - 1), material.uv_set};
    }

    GltfDocument document_;
    GltfNodes nodes_;
    GltfTextures textures_;
    bool with_materials_;
    Model model_;
    std::map<std::tuple<int, int, std::vector<double>>, std::vector<uint32_t>> pieces_;  // by mesh, skin and morph
    std::map<std::pair<int, bool>, MaterialEntry> materials_;  // by index, and whether vertex colours tint it
};

}  // namespace

Model read_gltf(ModelFile file) {
    return GltfImporter(file).import();
}

}  // namespace kaustik
