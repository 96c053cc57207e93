#include "materials/base/files/text.h"
#include "materials/base/parameters/json.h"
#include "tests/renderer/models/support.h"

namespace kaustik::test {
namespace {

using doctest::Approx;

/// Positions, UVs, indices, joints and weights of one triangle; then the bytes of an image.
std::string gltf_buffer() {
    return raw_bytes<float>({0, 0, 0, 1, 0, 0, 0, 1, 0}) + raw_bytes<uint16_t>({0, 65535, 65535, 65535, 0, 0}) +
           raw_bytes<uint8_t>({0, 1, 2, 0}) + std::string(12, '\0') +
           raw_bytes<uint8_t>({255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0}) + "\xff\xd8ok";
}

/// The triangle's file, in which the members of `changes` replace the usual ones.
std::string gltf_text(const std::string& changes) {
    Value json = parse_json(text_source(R"({
        "asset": {"version": "2.0"}, "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1, "JOINTS_0": 3, "WEIGHTS_0": 4},
                                    "indices": 2, "material": 0, "targets": [{"POSITION": 0}]}]}],
        "materials": [{}], "textures": [{"source": 0}], "images": [{"bufferView": 1}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
            {"bufferView": 0, "byteOffset": 36, "componentType": 5123, "normalized": true, "count": 3, "type": "VEC2"},
            {"bufferView": 0, "byteOffset": 48, "componentType": 5121, "count": 3, "type": "SCALAR"},
            {"bufferView": 0, "byteOffset": 52, "componentType": 5121, "count": 3, "type": "VEC4"},
            {"bufferView": 0, "byteOffset": 64, "componentType": 5121, "normalized": true, "count": 3, "type": "VEC4"}],
        "bufferViews": [{"buffer": 0, "byteLength": 76}, {"buffer": 0, "byteOffset": 76, "byteLength": 4}],
        "buffers": [{"uri": "a%20+b.bin", "byteLength": 80}]})",
                                        "base"));
    const Value changed = parse_json(text_source("{" + changes + "}", "changes"));
    for (const Value& change : changed.children()) json.set(change.key, change);
    return json.to_string();
}

std::string glb_bytes() {
    std::string json = gltf_text(R"("buffers": [{"byteLength": 80}])");
    json.resize((json.size() + 3) / 4 * 4, ' ');
    const uint32_t size = json.size();
    return "glTF" + raw_bytes<uint32_t>({2, 28 + size + 80, size}) + "JSON" + json +
           raw_bytes<uint32_t>({80, 0x004e4942}) + gltf_buffer();
}

struct GltfFolder : ModelFolder {
    GltfFolder() { write("a +b.bin", gltf_buffer()); }

    Model with(const std::string& changes) { return load("m.gltf", gltf_text(changes)); }
    Value material(const std::string& members) { return with(R"("materials": [{)" + members + "}]").materials.at(0); }
    std::string refused_with(const std::string& from, const std::string& to) {
        return refused("m.gltf", replaced(gltf_text(""), from, to));
    }
};

bool second_vertex_is(const Model& model, size_t placement, const Vec3d& expected) {
    const Model::Placement& placed = model.placements.at(placement);
    return (Vec3d(model.pieces[placed.piece].mesh->positions[1]) * placed.to_model).equalWithAbsError(expected, 1e-6);
}

}  // namespace

TEST_CASE_FIXTURE(GltfFolder, "glTF and GLB give the same mesh, with v counted from the bottom") {
    for (const Mesh& read :
         {mesh("m.gltf", gltf_text("")), mesh("m.gltf", as_utf16(gltf_text(""))), mesh("m.glb", glb_bytes())}) {
        CHECK(read.corners(0) == std::array<Vec3, 3>{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}});
        CHECK(read.uvs.values == std::vector<Vec2>{{0, 0}, {1, 0}, {0, 1}});
    }
}

TEST_CASE_FIXTURE(GltfFolder, "glTF nodes compose their transforms and share a mesh") {
    const Model model = with(R"("scenes": [{"nodes": [0]}], "nodes": [
        {"children": [1, 2], "translation": [0, 0, 5], "rotation": [0, 0, 0.70710678, 0.70710678]},
        {"mesh": 0, "scale": [2, 2, 2]}, {"mesh": 0, "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 3,0,0,1]}, {"mesh": 0}])");
    CHECK(model.pieces.size() == 1);
    CHECK(model.placements.size() == 2);
    CHECK(second_vertex_is(model, 0, {0, 2, 5}));
    CHECK(second_vertex_is(model, 1, {0, 4, 5}));

    const Model instanced = with(
        R"("nodes": [{"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}}}])");
    CHECK(second_vertex_is(instanced, 2, {1, 1, 0}));
}

TEST_CASE_FIXTURE(GltfFolder, "glTF meshes take their morph weights and their skin's pose") {
    CHECK(second_vertex_is(with(R"("nodes": [{"mesh": 0, "weights": [0.5]}])"), 0, {1.5, 0, 0}));
    CHECK(second_vertex_is(with(R"("skins": [{"joints": [1]}],
        "nodes": [{"mesh": 0, "skin": 0, "scale": [9, 9, 9]}, {"translation": [0, 2, 0]}])"),
                           0, {1, 2, 0}));
}

TEST_CASE_FIXTURE(GltfFolder, "glTF cameras and lights look down their node's -z") {
    const Model model = with(R"("nodes": [{"mesh": 0}, {"camera": 0, "translation": [0, 1, 0],
            "rotation": [-0.70710678, 0, 0, 0.70710678], "extensions": {"KHR_lights_punctual": {"light": 0}}}],
        "cameras": [{"type": "perspective", "perspective": {"yfov": 0.5235988, "znear": 0.1, "aspectRatio": 2}}],
        "extensions": {"KHR_lights_punctual": {"lights": [
            {"type": "spot", "color": [1, 0.5, 0], "intensity": 8, "spot": {"outerConeAngle": 0.5235988}}]}})");
    CHECK(member(model.cameras.at(0), "look_at").vector().length() < 1e-6);
    CHECK(member(model.cameras[0], "fov").number() == Approx(30));
    CHECK(model.aspect_ratio == 2);
    CHECK(member(model.lights.at(0), "direction").vector().y == Approx(-1));
    CHECK(member(model.lights[0], "intensity").vector() == Vec3d(8, 4, 0));
    CHECK(member(model.lights[0], "outer_angle").number() == Approx(30));
}

TEST_CASE_FIXTURE(GltfFolder, "glTF materials become principled ones") {
    const Value glass = material(R"("emissiveFactor": [1, 0.5, 0], "extensions": {
        "KHR_materials_emissive_strength": {"emissiveStrength": 4}, "KHR_materials_ior": {"ior": 1.25},
        "KHR_materials_transmission": {"transmissionFactor": 1},
        "KHR_materials_volume": {"thicknessFactor": 1, "attenuationDistance": 2, "attenuationColor": [0.36787944, 1, 1]}})");
    CHECK(member(glass, "emission").vector() == Vec3d(4, 2, 0));
    CHECK(member(glass, "ior").number() == 1.25);
    CHECK(!member(glass, "thin").boolean());
    CHECK(member(glass, "absorption").vector().x == Approx(0.5));

    const Value textured = material(R"("alphaMode": "MASK", "pbrMetallicRoughness": {
        "baseColorTexture": {"index": 0, "extensions": {"KHR_texture_transform": {"scale": [2, 0.25], "offset": [0, 0.5]}}},
        "metallicRoughnessTexture": {"index": 0}, "roughnessFactor": 0.5})");
    CHECK(context.read(member(textured, "base_color.file").text()) == "\xff\xd8ok");
    CHECK(member(textured, "base_color.offset").to_string() == "[0,0.25]");
    CHECK(member(textured, "roughness.channel").text() == "g");
    CHECK(member(textured, "metallic.channel").text() == "b");
    CHECK(member(textured, "opacity.input.channel").text() == "a");
}

TEST_CASE_FIXTURE(GltfFolder, "a glTF extension that is not supported is named") {
    with(R"("extensionsUsed": ["KHR_materials_sheen", "KHR_materials_ior"])");
    CHECK_HOLDS(only_warning(), "KHR_materials_sheen");
    CHECK_HOLDS(refusal([&] { with(R"("extensionsRequired": ["KHR_draco_mesh_compression"])"); }), "KHR_draco_mesh");
}

TEST_CASE_FIXTURE(GltfFolder, "broken glTF files are refused") {
    CHECK_HOLDS(refused_with(R"("mesh":0)", R"("mesh":1)"), "there is no mesh 1");
    CHECK_HOLDS(refused_with(R"("material":0)", R"("material":7)"), "there is no material 7");
    CHECK_HOLDS(refused_with(R"("count":3)", R"("count":3000000)"), "runs past the end of buffer view 0");
    CHECK_HOLDS(refused_with(R"("byteLength":76)", R"("byteLength":99)"), "runs past the end of its buffer");
    CHECK_HOLDS(refused_with(R"("byteOffset":48)", R"("byteOffset":64)"), "there is no vertex 255");
    CHECK_HOLDS(refused_with("b.bin", "c.bin"), "cannot find its buffer");
    CHECK_HOLDS(refused_with("2.0", "1.0"), "is not glTF 2.0");
    CHECK_HOLDS(
        refusal([&] { with(R"("scenes": [{"nodes": [0]}], "nodes": [{"children": [1]}, {"children": [0]}])"); }),
        "its own ancestor");
    CHECK_HOLDS(refused("m.gltf", "{\n\"asset\": }"), "m.gltf:2:");
    CHECK_HOLDS(refused("m.glb", glb_bytes().substr(0, 500)), "cut short");
}

}  // namespace kaustik::test
