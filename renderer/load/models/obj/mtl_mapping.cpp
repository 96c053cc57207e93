#include "renderer/load/models/obj/mtl_mapping.h"

#include <fmt/format.h>

#include "renderer/load/models/limits.h"
#include "renderer/load/models/material_values.h"

namespace kaustik {
namespace {

class MtlMapper {
public:
    MtlMapper(const MtlMaterial& mtl, const MtlTarget& target, MtlTextures& textures)
        : mtl_(mtl),
          target_(target),
          textures_(textures),
          illum_(int(std::clamp(mtl.number("illum", 2), 0.f, 11.f))),
          ior_(std::clamp(mtl.number("ni", 1.5f), 1.f, 5.f)),
          kd_(factor("kd", mtl.has("ke") && mtl.colour("ke", 0) != Vec3(0) ? 0 : 0.5f)),
          ks_(illum_ < 2 ? Vec3(0) : factor("ks", 0)) {}

    Value material() {
        Value result = surface();
        const Vec3 ke = factor("ke", 0, max_coordinate);
        if (ke != Vec3(0)) result.set("emission", textured("ke", ke));
        add_opacity(result);
        add_relief(result);
        return result;
    }

private:
    /// A value multiplies its map; but exporters write black beside a map, and Blender writes what the map replaces.
    Vec3 factor(const std::string& key, float fallback, float high = 1) {
        const Vec3 written = clamped(mtl_.colour(key, fallback), high);
        const bool is_unset = !mtl_.values.contains(key) || written == Vec3(0) || (mtl_.from_blender && key != "ke");
        return is_unset && textures_.texture(mtl_, key) ? Vec3(1) : written;
    }

    Value textured(const std::string& key, const Vec3& colour) {
        return textures_.texture(mtl_, key, colour).value_or(colour);
    }

    Value number_or_map(const std::string& key, const std::string& other_map, float plain) {
        return textures_.texture(mtl_, mtl_.maps.contains(key) ? key : other_map).value_or(plain);
    }

    float fraction(const std::string& key, float fallback) const { return clamped(mtl_.colour(key, fallback)).x; }
    float exponent() const { return std::clamp(mtl_.number("ns", 32), 0.f, 1e6f); }

    /// "Tr 1" by itself is how some exporters say opaque.
    float dissolve() const { return fraction("d", fraction("tr", 0) < 1 ? 1 - fraction("tr", 0) : 1); }

    /// Maya writes illum 4 and a white Tf for every material, but with an index of 1.
    bool is_glass() const {
        if (mtl_.from_blender) return false;
        const bool lets_light_through = dissolve() < 1 || mtl_.colour("tf", 0) != Vec3(0);
        return illum_ == 6 || illum_ == 7 ||
               ((illum_ == 4 || illum_ == 9) && mtl_.number("ni", 1) > 1 && lets_light_through);
    }

    Value diffuse_colour(const Vec3& kd) {
        Value colour = textured("kd", kd);
        return target_.has_vertex_colours && !mtl_.maps.contains("kd") ? times_vertex_colour(colour) : colour;
    }

    Value diffuse(const Vec3& kd) { return Value::object({{"type", "diffuse"}, {"albedo", diffuse_colour(kd)}}); }

    Value surface() {
        const bool is_pbr = mtl_.has("pr") || mtl_.has("pm") || mtl_.has("pc");
        if (is_pbr || (mtl_.from_blender && (ks_ != Vec3(0) || illum_ > 2))) return principled(is_pbr);
        if (is_glass()) return glass();
        if (ks_ == Vec3(0)) return diffuse(kd_);
        if (illum_ == 3 || illum_ == 5 || illum_ == 8) return mirror();
        // A file whose colours add up to more than all the light was not written in physical terms.
        if (max_component(kd_ + ks_) > 1.001f) return principled(false);
        return Value::object({{"type", "blinn_phong"},
                              {"diffuse", diffuse_colour(kd_)},
                              {"specular", textured("ks", ks_)},
                              {"exponent", textures_.texture(mtl_, "ns", Vec3(exponent())).value_or(exponent())}});
    }

    Value glass() {
        const Vec3 filter = factor("tf", 1);
        return Value::object({{"type", "dielectric"},
                              {"ior", ior_},
                              {"transmittance", textured("tf", filter == Vec3(0) ? Vec3(1) : filter)}});
    }

    Value mirror() {
        const float diffuse_part = max_component(kd_), mirror_part = max_component(ks_);
        const float total = diffuse_part + mirror_part, level = std::min(total, 1.f);
        Value reflector =
            Value::object({{"type", "mirror"}, {"reflectance", textured("ks", ks_ / mirror_part * level)}});
        if (diffuse_part == 0) return reflector;
        return Value::object({{"type", "mix"},
                              {"materials", Value::list({diffuse(kd_ / diffuse_part * level), reflector})},
                              {"amount", mirror_part / total}});
    }

    Value roughness() {
        if (mtl_.from_blender)
            return number_or_map("pr", "ns", fraction("pr", 1 - std::sqrt(std::min(exponent() / 1000, 1.f))));
        // α² = 2 / (exponent + 2) (Walter et al. 2007), and α is the roughness squared.
        return number_or_map("pr", "pr", fraction("pr", std::pow(2 / (exponent() + 2), 0.25f)));
    }

    Value principled(bool is_pbr) {
        const bool blender_metal = mtl_.from_blender && (illum_ == 3 || illum_ == 6);
        const float metallic = fraction("pm", blender_metal ? fraction("ka", 0) : 0);
        Value result = Value::object({{"type", "principled"},
                                      {"base_color", diffuse_colour(kd_)},
                                      {"roughness", roughness()},
                                      {"metallic", number_or_map("pm", mtl_.from_blender ? "refl" : "pm", metallic)},
                                      {"ior", ior_ > 1 ? ior_ : 1.5f},
                                      {"clearcoat", number_or_map("pc", "pc", fraction("pc", 0))},
                                      {"clearcoat_roughness", number_or_map("pcr", "pcr", fraction("pcr", 0))}});
        // Ks 0.5 is the full Fresnel reflection, as in Burley's model (2012).
        if (!is_pbr || mtl_.has("ks")) result.set("specular_color", textured("ks", clamped(ks_ * 2)));
        if (mtl_.from_blender) result.set("transmission", fraction("tf", 0));
        if (is_glass()) result.set("transmission", 1);
        return result;
    }

    void add_opacity(Value& result) {
        const float opacity = is_glass() ? 1 : dissolve();
        std::optional<Value> mask = textures_.texture(mtl_, "d", Vec3(opacity > 0 ? opacity : 1));
        if (mask && !mask->find("channel")) {
            const bool is_colour_map = mtl_.maps.contains("kd") && mtl_.maps.at("kd").file == mtl_.maps.at("d").file;
            if (is_colour_map || textures_.uses_alpha(*mask)) mask->set("channel", "a");
        }
        if (mask || opacity < 1) result.set("opacity", mask.value_or(opacity));
    }

    void add_relief(Value& result) {
        for (const std::string key : {"norm", "bump", "disp"}) {
            const std::optional<Value> map = textures_.texture(mtl_, key);
            if (!map) continue;
            const float strength = std::clamp(mtl_.maps.at(key).bump_multiplier, -100.f, 100.f);
            const bool holds_normals = key == "norm" || textures_.holds_normals(*map);
            if (result.find(holds_normals ? "normal_map" : "bump_map")) continue;
            result.set(holds_normals ? "normal_map" : "bump_map", *map);
            // MTL gives heights no unit.
            if (holds_normals)
                result.set("normal_strength", std::abs(strength));
            else
                result.set("bump_height", strength * std::min(0.01f, 0.002f * target_.size));
        }
    }

    const MtlMaterial& mtl_;
    const MtlTarget& target_;
    MtlTextures& textures_;
    int illum_;
    float ior_;
    Vec3 kd_, ks_;
};

void warn_of_losses(const MtlMaterial& mtl, Warnings& warnings) {
    const auto warn = [&](const char* loss) {
        // Without a line, whose counting would make a file of many such materials slow.
        warnings.add(fmt::format("{}: in the material '{}', {}", mtl.location.source->name, mtl.name, loss));
    };
    if (clamped(mtl.colour("kd", 0)) != mtl.colour("kd", 0)) warn("Kd is outside 0 to 1, and is clamped");
    if (mtl.number("ps", 0) > 0 || mtl.maps.contains("ps")) warn("sheen (Ps) is not supported");
    if (mtl.number("aniso", 0) != 0) warn("anisotropy (aniso) is not supported");
    if (mtl.maps.contains("decal")) warn("decals are not supported");
}

}  // namespace

Value map_mtl(const MtlMaterial& material, const MtlTarget& target, MtlTextures& textures, Warnings& warnings) {
    warn_of_losses(material, warnings);
    Value result = MtlMapper(material, target, textures).material();
    result.key = material.name;
    result.locate(material.location);
    return result;
}

}  // namespace kaustik
