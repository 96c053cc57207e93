#pragma once

#include <memory>

#include "materials/base/colour/colour_math.h"
#include "materials/textures/mapping.h"
#include "materials/textures/mip_map.h"

namespace kaustik {

enum class TextureWrap { repeat, clamp, mirror, black };
enum class TextureFilter { nearest, bilinear, trilinear, anisotropic };

/// A coordinate in texels, split at the texel below it.
template <class Real>
struct TexelPlace {
    explicit TexelPlace(const Real& coordinate) {
        constexpr float farthest = 1e9f;  // fits an int; NaN becomes this too
        const Real bounded = max(Real(-farthest), min(Real(farthest), coordinate));
        index = to_int(bounded);
        index = select(to_real(index) > bounded, index - 1, index);
        fraction = bounded - to_real(index);
    }

    IntOf<Real> index;
    Real fraction;
};

/// The texel that stands in for `index`; −1 for black.
template <class Int>
Int wrapped_texel(const Int& index, int size, TextureWrap wrap) {
    const auto inside = index >= 0 && index < size;
    if (all_lanes(inside)) return index;
    if (wrap == TextureWrap::black) return select(inside, index, -1);
    if (wrap == TextureWrap::clamp) return min(max(index, 0), size - 1);
    const int period = wrap == TextureWrap::repeat ? size : 2 * size;
    const Int within = modulo(index, period);
    return select(within < size, within, period - 1 - within);
}

inline Rgba texel_or_black(const MipMap& image, const MipMap::Level& level, int x, int y) {
    return x < 0 || y < 0 ? Rgba(0) : image.texel(level, x, y);
}

/// One lookup's reads overlap without help.
inline void expect_texels(const MipMap& /*image*/, const MipMap::Level& /*level*/, int /*x*/, int /*top*/,
                          int /*bottom*/) {}

/// Reads an image over a footprint. The image covers the unit square, with v = 0 at its bottom.
struct ImageFilter {
    std::shared_ptr<const MipMap> image;  // with its levels, if the filter is trilinear or anisotropic
    TextureFilter filter;
    TextureWrap wrap_u, wrap_v;

    Rgba at(const MappedPoint& point) const;

    template <class Real>
    Imath::Vec4<Real> nearest(const Vec2Of<Real>& uv) const {
        const MipMap::Level& level = image->levels()[0];
        const TexelPlace<Real> x(uv.x * float(level.width)), y((1 - uv.y) * float(level.height));
        return texel_or_black(*image, level, wrapped_texel(x.index, level.width, wrap_u),
                              wrapped_texel(y.index, level.height, wrap_v));
    }

    template <class Real>
    Imath::Vec4<Real> bilinear(int level_index, const Vec2Of<Real>& uv) const {
        const MipMap::Level& level = image->levels()[level_index];
        const TexelPlace<Real> x(uv.x * float(level.width) - 0.5f), y((1 - uv.y) * float(level.height) - 0.5f);
        const IntOf<Real> left = wrapped_texel(x.index, level.width, wrap_u),
                          right = wrapped_texel(x.index + 1, level.width, wrap_u);
        const IntOf<Real> top = wrapped_texel(y.index, level.height, wrap_v),
                          bottom = wrapped_texel(y.index + 1, level.height, wrap_v);
        expect_texels(*image, level, left, top, bottom);
        const auto along_row = [&](const IntOf<Real>& row) {
            return blend(texel_or_black(*image, level, left, row), texel_or_black(*image, level, right, row),
                         x.fraction);
        };
        return blend(along_row(top), along_row(bottom), y.fraction);
    }
};

}  // namespace kaustik
