#pragma once

#include <memory>

#include "materials/textures/mapping.h"
#include "materials/textures/mip_map.h"

namespace kaustik {

enum class TextureWrap { repeat, clamp, mirror, black };
enum class TextureFilter { nearest, bilinear, trilinear, anisotropic };

/// Reads an image over a footprint. The image covers the unit square, with v = 0 at its bottom.
struct ImageFilter {
    std::shared_ptr<const MipMap> image;  // with its levels, if the filter is trilinear or anisotropic
    TextureFilter filter;
    TextureWrap wrap_u, wrap_v;

    Rgba at(const MappedPoint& point) const;
};

}  // namespace kaustik
