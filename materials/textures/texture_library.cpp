#include "materials/textures/texture_library.h"

#include "materials/base/parameters/colour_notation.h"
#include "materials/textures/mip_map.h"
#include "materials/textures/texture_types.h"

namespace kaustik {
namespace {

const TextureTable& texture_table() {
    static const TextureTable table("texture", {
                                                   image_texture(),
                                                   checker_texture(),
                                                   uv_checker_texture(),
                                                   noise_texture(),
                                                   marble_texture(),
                                                   wood_texture(),
                                                   vertex_colour_texture(),
                                                   product_texture(),
                                                   threshold_texture(),
                                                   blend_texture(),
                                                   power_texture(),
                                               });
    return table;
}

}  // namespace

const Family& texture_family() {
    return texture_table().family();
}

Type types::colour_texture(double high) {
    return either({colour(high), family(texture_family)});
}

Type types::scalar_texture(double low, double high) {
    return either({number(low, high), family(texture_family)});
}

Texture TextureLibrary::make(const Value& value, TextureUse use) {
    return value.is(Value::Kind::object) ? texture_table().make(value, *this, use) : Texture(read_colour(value));
}

std::shared_ptr<const MipMap> TextureLibrary::image(const std::string& path, ColourSpace space, bool with_levels,
                                                    const Location& named_at) {
    std::unique_lock lock(mutex_);
    SharedImage& shared = images_[{path, space}];
    lock.unlock();
    const std::scoped_lock image_lock(shared.mutex);
    if (!shared.texels)
        shared.texels =
            std::visit([](auto&& image) { return std::make_shared<MipMap>(std::forward<decltype(image)>(image)); },
                       read_texels(path, space, context_, named_at));
    if (with_levels) shared.texels->add_levels();
    return shared.texels;
}

}  // namespace kaustik
