#include "materials/textures/texture_library.h"

#include "materials/textures/texture_types.h"

namespace kaustik {
namespace {

const TextureTable& texture_table() {
    static const TextureTable table("texture", {
                                                   vertex_colour_texture(),
                                                   product_texture(),
                                                   threshold_texture(),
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
    return value.is(Value::Kind::object) ? texture_table().make(value, *this, use) : Texture(Vec3(value.vector()));
}

}  // namespace kaustik
