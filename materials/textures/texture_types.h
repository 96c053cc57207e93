#pragma once

#include "materials/textures/texture_library.h"

namespace kaustik {

using TextureTable = TypeTable<Texture, TextureLibrary&, TextureUse>;

TextureTable::Entry vertex_colour_texture();
TextureTable::Entry product_texture();
TextureTable::Entry threshold_texture();

/// A texture from a function `Rgb(const TexturePoint&)`. For `average`, see `Pattern::average`.
template <class Function>
Texture make_texture(const Rgb& average, Function function) {
    struct Made final : Pattern {
        Made(const Rgb& mean_colour, Function lookup) : average_(mean_colour), function_(std::move(lookup)) {}
        Rgb at(const TexturePoint& point) const override { return function_(point); }
        Rgb average() const override { return average_; }

        Rgb average_;
        Function function_;
    };
    return Texture(std::make_shared<Made>(average, std::move(function)));
}

inline Texture scaled(const Texture& texture, float factor) {
    if (factor == 1) return texture;
    if (!texture.varies()) return Texture(texture.average() * factor);
    return make_texture(texture.average() * factor,
                        [=](const TexturePoint& point) { return texture.colour(point) * factor; });
}

}  // namespace kaustik
