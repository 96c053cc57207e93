#pragma once

#include "materials/textures/arithmetic.h"
#include "materials/textures/texture_library.h"

namespace kaustik {

using TextureTable = TypeTable<Texture, TextureLibrary&, TextureUse>;

TextureTable::Entry image_texture();
TextureTable::Entry checker_texture();
TextureTable::Entry uv_checker_texture();
TextureTable::Entry noise_texture();
TextureTable::Entry marble_texture();
TextureTable::Entry wood_texture();
TextureTable::Entry vertex_colour_texture();
TextureTable::Entry product_texture();
TextureTable::Entry threshold_texture();
TextureTable::Entry blend_texture();
TextureTable::Entry power_texture();

}  // namespace kaustik
