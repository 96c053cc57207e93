#pragma once

#include "materials/parameters/load_context.h"
#include "materials/parameters/parameters.h"
#include "materials/textures/texture.h"

namespace kaustik {

const Family& texture_family();

namespace types {

/// A colour or a texture. The range is checked for constants only.
Type colour_texture(double high = largest);
/// A number or a texture.
Type scalar_texture(double low, double high);

}  // namespace types

/// Decides how an image's values are taken when the scene does not say.
enum class TextureUse { colour, data };

/// Makes textures, and shares image files between them. Thread-safe.
class TextureLibrary {
public:
    explicit TextureLibrary(LoadContext& context) : context_(context) {}

    /// From a validated constant or texture object.
    Texture make(const Value& value, TextureUse use);

private:
    LoadContext& context_;
};

}  // namespace kaustik
