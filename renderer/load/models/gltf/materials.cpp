#include "renderer/load/models/gltf/materials.h"

#include "renderer/load/models/limits.h"
#include "renderer/load/models/material_values.h"

namespace kaustik {
namespace {

Vec3 colour_or_black(const std::vector<double>& numbers) {
    return numbers.size() < 3 ? Vec3(0) : Vec3(Vec3d(numbers[0], numbers[1], numbers[2]));
}

class GltfMapper {
public:
    GltfMapper(const GltfDocument& document, const tinygltf::Material& material, bool has_vertex_colours,
               GltfTextures& textures)
        : document_(document), material_(material), has_vertex_colours_(has_vertex_colours), textures_(textures) {}

    GltfMaterial map() {
        const tinygltf::PbrMetallicRoughness& pbr = material_.pbrMetallicRoughness;
        const double alpha = pbr.baseColorFactor.size() > 3 ? pbr.baseColorFactor[3] : 1;
        if (material_.extensions.contains("KHR_materials_unlit")) {
            result_.set("type", "diffuse");
            set_base("albedo", colour_or_black(pbr.baseColorFactor), alpha, pbr.baseColorTexture);
            return {result_, uv_set_.value_or(0)};
        }
        if (const GltfSettings older = extension("pbrSpecularGlossiness")) {
            set_specular_glossiness(older);
        } else {
            set_base("base_color", colour_or_black(pbr.baseColorFactor), alpha, pbr.baseColorTexture);
            result_.set("roughness", fraction(pbr.roughnessFactor, pbr.metallicRoughnessTexture, "g"));
            result_.set("metallic", fraction(pbr.metallicFactor, pbr.metallicRoughnessTexture, "b"));
        }
        set_layers();
        set_transmission();
        set_emission();
        if (const std::optional<Value> normals = texture(material_.normalTexture)) {
            result_.set("normal_map", *normals);
            result_.set("normal_strength", std::min(std::abs(material_.normalTexture.scale), 100.));
        }
        return {result_, uv_set_.value_or(0)};
    }

private:
    GltfSettings extension(const std::string& name) const { return {material_.extensions, "KHR_materials_" + name}; }

    /// A mesh keeps one set of texture coordinates: that of the first texture, which is the base colour's.
    std::optional<Value> texture(const GltfTextureUse& use) {
        if (use.texture < 0) return std::nullopt;
        const int override_set = use.transform.index("texCoord");
        const int set = override_set >= 0 ? override_set : use.uv_set;
        if (!uv_set_) uv_set_ = set;
        if (set == *uv_set_) return textures_.texture(use);
        document_.warn(fmt::format(
            "the material '{}' uses a second set of texture coordinates; those textures are left out", material_.name));
        return std::nullopt;
    }

    Value colour(const Vec3& factor, const GltfTextureUse& use) {
        std::optional<Value> image = factor == Vec3(0) ? std::nullopt : texture(use);
        if (image && factor != Vec3(1)) image->set("multiplier", factor);
        return image.value_or(factor);
    }

    Value fraction(double factor, const GltfTextureUse& use, const char* channel) {
        factor = std::clamp(factor, 0., 1.);
        Value result = colour(Vec3(float(factor)), use);
        if (!result.is(Value::Kind::object)) return factor;
        result.set("channel", channel);
        return result;
    }

    void set_base(const char* key, const Vec3& factor, double alpha, const GltfTextureUse& use) {
        const Value base = colour(clamped(factor), use);
        result_.set(key, has_vertex_colours_ ? times_vertex_colour(base) : base);
        if (material_.alphaMode == "BLEND") result_.set("opacity", fraction(alpha, use, "a"));
        if (material_.alphaMode == "MASK")
            result_.set("opacity", Value::object({{"type", "threshold"},
                                                  {"input", fraction(alpha, use, "a")},
                                                  {"level", material_.alphaCutoff}}));
    }

    /// A specular colour above a dielectric's 4% is taken for metal.
    void set_specular_glossiness(const GltfSettings& older) {
        document_.warn("KHR_materials_pbrSpecularGlossiness is approximated by metallic-roughness materials");
        const Vec3 diffuse = clamped(older.colour("diffuseFactor", 1));
        const bool is_textured = older["diffuseTexture"] || older["specularGlossinessTexture"];
        const Vec3 metal = is_textured ? Vec3(0) : clamped(older.colour("specularFactor", 1) - Vec3(0.04f));
        set_base("base_color", diffuse + metal, older.item("diffuseFactor", 3, 1), older["diffuseTexture"]);
        result_.set("metallic", metal == Vec3(0) ? 0 : max_component(metal) / max_component(metal + diffuse));
        const double gloss = older.number("glossinessFactor", 1) * (older["specularGlossinessTexture"] ? 0.5 : 1);
        result_.set("roughness", std::clamp(1 - gloss, 0., 1.));
    }

    void set_layers() {
        if (const GltfSettings specular = extension("specular")) {
            result_.set("specular", fraction(specular.number("specularFactor", 1), specular["specularTexture"], "a"));
            result_.set("specular_color", colour(clamped(specular.colour("specularColorFactor", 1), 100),
                                                 specular["specularColorTexture"]));
        }
        if (const GltfSettings coat = extension("clearcoat")) {
            result_.set("clearcoat", fraction(coat.number("clearcoatFactor", 0), coat["clearcoatTexture"], "r"));
            result_.set("clearcoat_roughness",
                        fraction(coat.number("clearcoatRoughnessFactor", 0), coat["clearcoatRoughnessTexture"], "g"));
        }
    }

    void set_transmission() {
        if (const GltfSettings ior = extension("ior")) result_.set("ior", std::clamp(ior.number("ior", 1.5), 1., 5.));
        const GltfSettings transmission = extension("transmission"), volume = extension("volume");
        if (!transmission) return;
        result_.set("transmission",
                    fraction(transmission.number("transmissionFactor", 0), transmission["transmissionTexture"], "r"));
        const bool is_solid = volume.number("thicknessFactor", 0) > 0;
        result_.set("thin", !is_solid);
        if (!is_solid) return;
        if (const double distance = volume.number("attenuationDistance", 0); distance > 0) {
            Vec3 absorption = volume.colour("attenuationColor", 1);
            for (int i = 0; i < 3; ++i) absorption[i] = float(-std::log(std::max(absorption[i], 1e-6f)) / distance);
            result_.set("absorption", clamped(absorption, max_coordinate));
        }
        if (const double dispersion = extension("dispersion").number("dispersion", 0); dispersion > 0)
            result_.set("abbe", std::clamp(20 / dispersion, 5., 1000.));
    }

    void set_emission() {
        const auto strength = float(extension("emissive_strength").number("emissiveStrength", 1));
        const Vec3 radiance = clamped(colour_or_black(material_.emissiveFactor) * strength, max_coordinate);
        if (radiance != Vec3(0)) result_.set("emission", colour(radiance, material_.emissiveTexture));
    }

    const GltfDocument& document_;
    const tinygltf::Material& material_;
    bool has_vertex_colours_;
    GltfTextures& textures_;
    std::optional<int> uv_set_;
    Value result_ = Value::object({{"type", "principled"}});
};

}  // namespace

GltfMaterial map_gltf_material(const GltfDocument& document, int index, bool has_vertex_colours,
                               GltfTextures& textures) {
    const tinygltf::Material& material = document.at(document.gltf.materials, index, "material");
    GltfMaterial result = GltfMapper(document, material, has_vertex_colours, textures).map();
    result.settings.key = material.name.empty() ? fmt::format("material {}", index) : material.name;
    result.settings.locate(document.location);
    return result;
}

}  // namespace kaustik
