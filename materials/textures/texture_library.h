#pragma once

#include <map>
#include <mutex>

#include "materials/base/image/read_image.h"
#include "materials/base/parameters/parameters.h"
#include "materials/textures/texture.h"

namespace kaustik {

class MipMap;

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

    /// An image file, read once however many textures use it.
    std::shared_ptr<const MipMap> image(const std::string& path, ColourSpace space, bool with_levels,
                                        const Location& named_at);

private:
    struct SharedImage {
        std::mutex mutex;  // one each, so that different files load side by side
        std::shared_ptr<MipMap> texels;
    };

    LoadContext& context_;
    std::mutex mutex_;
    std::map<std::pair<std::string, ColourSpace>, SharedImage> images_;
};

}  // namespace kaustik
