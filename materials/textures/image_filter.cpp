#include "materials/textures/image_filter.h"

#include "materials/base/colour/colour_math.h"

namespace kaustik {
namespace {

/// The texel that stands in for `index`; −1 for black.
int wrapped_texel(int index, int size, TextureWrap wrap) {
    if (index >= 0 && index < size) return index;
    if (wrap == TextureWrap::black) return -1;
    if (wrap == TextureWrap::clamp) return std::clamp(index, 0, size - 1);
    const int period = wrap == TextureWrap::repeat ? size : 2 * size, remainder = index % period;
    const int within = remainder < 0 ? remainder + period : remainder;
    return within < size ? within : period - 1 - within;
}

/// A coordinate in texels, split at the texel below it.
struct TexelPlace {
    explicit TexelPlace(float coordinate) {
        constexpr float farthest = 1e9f;  // fits an int; NaN becomes this too
        const float bounded = std::max(-farthest, std::min(farthest, coordinate));
        index = int(bounded) - (float(int(bounded)) > bounded);
        fraction = bounded - float(index);
    }

    int index;
    float fraction;
};

Rgba texel_or_black(const ImageFilter& filter, const MipMap::Level& level, int x, int y) {
    return x < 0 || y < 0 ? Rgba(0) : filter.image->texel(level, x, y);
}

Rgba nearest_lookup(const ImageFilter& filter, const Vec2& uv) {
    const MipMap::Level& level = filter.image->levels()[0];
    const TexelPlace x(uv.x * float(level.width)), y((1 - uv.y) * float(level.height));
    return texel_or_black(filter, level, wrapped_texel(x.index, level.width, filter.wrap_u),
                          wrapped_texel(y.index, level.height, filter.wrap_v));
}

Rgba bilinear_lookup(const ImageFilter& filter, int level_index, const Vec2& uv) {
    const MipMap::Level& level = filter.image->levels()[level_index];
    const TexelPlace x(uv.x * float(level.width) - 0.5f), y((1 - uv.y) * float(level.height) - 0.5f);
    const int left = wrapped_texel(x.index, level.width, filter.wrap_u);
    const int right = wrapped_texel(x.index + 1, level.width, filter.wrap_u);
    const auto along_row = [&](int index) {
        const int row = wrapped_texel(index, level.height, filter.wrap_v);
        return blend(texel_or_black(filter, level, left, row), texel_or_black(filter, level, right, row), x.fraction);
    };
    return blend(along_row(y.index), along_row(y.index + 1), y.fraction);
}

/// `width` is in texels of the finest level.
Rgba trilinear_lookup(const ImageFilter& filter, const Vec2& uv, float width) {
    if (!(width > 1)) return bilinear_lookup(filter, 0, uv);
    const TexelPlace level(std::min(std::log2(width), float(filter.image->levels().size() - 1)));
    const Rgba finer = bilinear_lookup(filter, level.index, uv);
    return level.fraction > 0 ? blend(finer, bilinear_lookup(filter, level.index + 1, uv), level.fraction) : finer;
}

/// The principal diameters of an ellipse that is given by two conjugate ones.
struct FootprintEllipse {
    FootprintEllipse(const Vec2& a, const Vec2& b) {
        const float xx = a.x * a.x + b.x * b.x, xy = a.x * a.y + b.x * b.y, yy = a.y * a.y + b.y * b.y;
        const float largest = (xx + yy) / 2 + std::sqrt(square((xx - yy) / 2) + xy * xy);
        major = std::sqrt(largest);
        minor = major > 0 ? std::abs(a.cross(b)) / major : 0;
        direction = (xx > yy ? Vec2(largest - yy, xy) : Vec2(xy, largest - xx)).normalized();
    }

    float major, minor;
    Vec2 direction;  // of the major diameter; zero for a circle
};

}  // namespace

Rgba ImageFilter::at(const MappedPoint& point) const {
    if (filter == TextureFilter::bilinear) return bilinear_lookup(*this, 0, point.uv);
    if (filter == TextureFilter::nearest) return nearest_lookup(*this, point.uv);

    const Vec2 size(float(image->levels()[0].width), float(image->levels()[0].height));
    const FootprintEllipse ellipse(point.footprint[0] * size, point.footprint[1] * size);
    if (filter == TextureFilter::trilinear || !(ellipse.major > 1 && ellipse.major < infinity))
        return trilinear_lookup(*this, point.uv, ellipse.major);

    // A row of round probes along the major diameter (after McCormack et al. 1999, "Feline").
    constexpr float most_probes = 16;
    const float width = std::max({ellipse.minor, ellipse.major / most_probes, 1.f});
    const int probes = int(std::ceil(ellipse.major / width));
    const Vec2 step = ellipse.direction / size * ((ellipse.major - width) / float(std::max(probes - 1, 1)));
    Rgba sum(0);
    for (int i = 0; i < probes; ++i)
        sum += trilinear_lookup(*this, point.uv + step * (float(i) - float(probes - 1) / 2), width);
    return sum / float(probes);
}

}  // namespace kaustik
