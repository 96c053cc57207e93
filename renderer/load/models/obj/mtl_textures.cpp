#include "renderer/load/models/obj/mtl_textures.h"

#include <fmt/format.h>

#include "materials/base/image/read_image.h"
#include "renderer/load/models/statements.h"

namespace kaustik {

std::optional<Value> MtlTextures::texture(const MtlMaterial& material, const std::string& key, const Vec3& factor) {
    const auto found = material.maps.find(key);
    if (found == material.maps.end()) return std::nullopt;
    const MtlMap& map = found->second;
    const auto do_without = [&](const std::string& reason, void (Warnings::*add)(std::string) = &Warnings::add) {
        // Finding a warning's line takes as long as the file is.
        constexpr size_t most_named = 100;
        if (warned_of_.size() <= most_named && warned_of_.insert(reason).second)
            (warnings_.*add)(map.location.brief(warned_of_.size() <= most_named
                                                    ? reason + "; the material's plain value is used"
                                                    : "more textures are missing from here on, and are not named"));
        return std::nullopt;
    };
    std::optional<std::string> path = finder_.find(map.file, map.location.source->name);
    if (!path) path = finder_.find(without_comment(map.file), map.location.source->name);
    if (!path)
        return do_without(fmt::format("cannot find the texture '{}'", printable(map.file)),
                          &Warnings::add_missing_file);
    if (!mesh_has_uvs_) return do_without("the mesh has no texture coordinates for its maps");

    Value texture = Value::object({{"type", "image"}, {"file", *path}});
    if (map.scale != Vec2(1)) texture.set("scale", Value::list({map.scale.x, map.scale.y}));
    if (map.offset != Vec2(0)) texture.set("offset", Value::list({map.offset.x, map.offset.y}));
    if (map.clamp) texture.set("wrap", "clamp");
    if (map.gain * factor != Vec3(1)) texture.set("multiplier", std::max(map.gain, 0.f) * factor);
    if (map.base != 0) texture.set("bias", map.base * max_component(factor));
    if (map.channel == "r" || map.channel == "g" || map.channel == "b") texture.set("channel", map.channel);
    if (map.channel == "m") texture.set("channel", "a");
    if (!map.colour_space.empty()) texture.set("color_space", map.colour_space == "srgb" ? "srgb" : "raw");
    texture.locate(map.location);
    return texture;
}

const MtlTextures::Contents& MtlTextures::contents(const Value& texture) {
    const std::string& path = texture.find("file")->text();
    if (const auto known = contents_.find(path); known != contents_.end()) return known->second;
    const Image image = read_image(path, ColourSpace::linear);
    const int alpha = image.find_channel("A");
    Contents contents;
    size_t coloured = 0, unit_length = 0;
    for (size_t i = 0; i < image.pixel_count(); ++i) {
        const float* pixel = image.pixel(i);
        contents.uses_alpha |= alpha >= 0 && pixel[alpha] < 1;
        const Vec3 normal = Vec3(pixel[0], pixel[1], pixel[2]) * 2 - Vec3(1);
        if (normal.x == normal.z && normal.y == normal.z) continue;
        ++coloured;
        unit_length += normal.z > 0.5f && std::abs(normal.length2() - 1) < 0.25f;
    }
    contents.holds_normals = 2 * unit_length > coloured && 10 * coloured > image.pixel_count();
    return contents_[path] = contents;
}

}  // namespace kaustik
