#pragma once

#include "materials/textures/texture.h"

namespace kaustik {

/// A texture from a function `Rgb(const TexturePoint&)`. For `average`, see `Pattern::average`.
template <class Function>
Texture make_texture(const Rgb& average, const Grain& grain, Function function) {
    struct Made final : Pattern {
        Made(const Rgb& mean_colour, Function lookup) : average_(mean_colour), function_(std::move(lookup)) {}
        Rgb at(const TexturePoint& point) const override { return function_(point); }
        Rgb average() const override { return average_; }

        Rgb average_;
        Function function_;
    };
    return Texture(std::make_shared<Made>(average, std::move(function)), grain);
}

// Each of these gives a constant where it can.

Texture multiplied(const Texture& a, const Texture& b);
/// `share`, from 0 to 1, is that of b.
Texture blended(const Texture& a, const Texture& b, const Texture& share);
Texture at_most_one(const Texture& texture);

}  // namespace kaustik
