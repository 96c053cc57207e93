#include "renderer/load/models/gltf/textures.h"

#include <filesystem>

namespace kaustik {
namespace {

const char* wrap_name(int mode) {
    if (mode == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE) return "clamp";
    return mode == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? "mirror" : "repeat";
}

/// By the bytes, since the declared media type is optional and often wrong.
const char* image_extension(std::string_view bytes) {
    if (bytes.starts_with("\xff\xd8")) return "jpg";
    return bytes.starts_with("RIFF") ? "webp" : "png";
}

/// The offset moves because v is mirrored, both in the mesh's coordinates and in the image.
void add_uv_transform(Value& texture, const GltfSettings& transform) {
    const double angle = transform.number("rotation", 0), v_scale = transform.item("scale", 1, 1);
    texture.set("scale", Value::list({transform.item("scale", 0, 1), v_scale}));
    texture.set("rotation", std::fmod(angle * 180 / std::numbers::pi, 360));
    texture.set("offset", Value::list({transform.item("offset", 0, 0) + std::sin(angle) * v_scale,
                                       1 - transform.item("offset", 1, 0) - std::cos(angle) * v_scale}));
}

}  // namespace

std::optional<std::string> GltfTextures::locate_image(int index) {
    const tinygltf::Image& image = document_.at(document_.gltf.images, index, "image");
    const std::string& model_path = document_.location.source->name;
    if (!image.uri.empty()) {
        std::optional<std::string> path = finder_.find(uri_to_path(image.uri), model_path);
        if (!path)
            document_.context.warnings.add_missing_file(document_.location.brief(
                fmt::format("cannot find the texture '{:.200}'; the material's plain value is used", image.uri)));
        return path;
    }
    std::string bytes = image.bufferView == -1 ? std::string(image.image.begin(), image.image.end())
                                               : std::string(document_.buffer_view(image.bufferView));
    const std::string path =
        fmt::format("{}#image{}.{}", std::filesystem::absolute(model_path).lexically_normal().string(), index,
                    image_extension(bytes));
    document_.context.embed(path, std::move(bytes));
    return path;
}

std::optional<Value> GltfTextures::texture(const GltfTextureUse& use) {
    if (use.texture < 0) return std::nullopt;
    const tinygltf::Texture& texture = document_.at(document_.gltf.textures, use.texture, "texture");
    const int image =
        texture.source >= 0 ? texture.source : GltfSettings(texture.extensions, "EXT_texture_webp").index("source");
    if (image < 0) return std::nullopt;
    if (!paths_.contains(image)) paths_[image] = locate_image(image);
    if (!paths_[image]) return std::nullopt;

    Value result = Value::object({{"type", "image"}, {"file", *paths_[image]}});
    if (texture.sampler >= 0) {
        const tinygltf::Sampler& sampler = document_.at(document_.gltf.samplers, texture.sampler, "sampler");
        result.set("wrap", Value::list({wrap_name(sampler.wrapS), wrap_name(sampler.wrapT)}));
        if (sampler.magFilter == TINYGLTF_TEXTURE_FILTER_NEAREST) result.set("filter", "nearest");
    }
    if (use.transform) add_uv_transform(result, use.transform);
    return result;
}

}  // namespace kaustik
