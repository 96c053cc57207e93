#pragma once

#include "renderer/load/foreign/shared/geometry.h"

namespace kaustik::tungsten {

using namespace foreign;

/// What the parts of the reader share.
struct Reader : Draft {
    using Draft::Draft;

    /// The node that a setting holds, or names. A list of objects is several settings of one name.
    const Node& resolve(const Setting& setting, const char* family) const;

    std::map<std::string, const Node*> bsdfs, media;
    bool two_sided = true;
    int open_groups = 0;
};

/// What a colour or a texture is for.
enum class Use { colour, scalar, alpha };

Value read_paint(const Node& owner, std::string_view name, double fallback, Use use, Reader& reader);
const Surface& read_bsdf(const Node& bsdf, Reader& reader);
/// Null if the owner has no such setting.
const Value* read_medium(const Node& owner, std::string_view name, Reader& reader);

/// From the "transform" of a primitive or the camera.
Matrix read_transform(const Node& owner);
/// Adds it to an object, or with an empty name to the scene.
void read_primitive(const Node& primitive, const std::string& object, Reader& reader);

}  // namespace kaustik::tungsten
