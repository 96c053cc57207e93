#include "materials/textures/image_filter.h"

#include "materials/base/colour/colour_math.h"

namespace kaustik {
namespace {

/// `width` is in texels of the finest level.
Rgba trilinear_lookup(const ImageFilter& filter, const Vec2& uv, float width) {
    if (!(width > 1)) return filter.bilinear(0, uv);
    const TexelPlace level(std::min(std::log2(width), float(filter.image->levels().size() - 1)));
    const Rgba finer = filter.bilinear(level.index, uv);
    return level.fraction > 0 ? blend(finer, filter.bilinear(level.index + 1, uv), level.fraction) : finer;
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
    if (filter == TextureFilter::bilinear) return bilinear(0, point.uv);
    if (filter == TextureFilter::nearest) return nearest(point.uv);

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
