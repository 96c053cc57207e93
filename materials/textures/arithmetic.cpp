#include "materials/textures/arithmetic.h"

#include "materials/base/colour/colour_math.h"
#include "materials/textures/plain_image.h"

namespace kaustik {
namespace {

bool is_always(const Texture& texture, const Rgb& value) {
    return !texture.varies() && texture.average() == value;
}

}  // namespace

Texture multiplied(const Texture& a, const Texture& b) {
    if (is_always(a, Rgb(1))) return b;
    if (is_always(b, Rgb(1))) return a;
    const Rgb average = a.average() * b.average();
    if (!a.varies() && !b.varies()) return Texture(average);
    if (!a.varies()) return multiplied(b, a);
    if (a.plain_image() && !b.varies()) {
        PlainImage scaled = *a.plain_image();
        scaled.scale *= b.average();
        scaled.ceiling *= b.average();  // NaN, from infinity times 0, is no ceiling either
        return make_texture(average, a.grain(), scaled);
    }
    return make_texture(average, a.grain().finer(b.grain()),
                        [=](const TexturePoint& point) { return a.colour(point) * b.colour(point); });
}

Texture blended(const Texture& a, const Texture& b, const Texture& share) {
    if (!b.varies() && is_always(a, b.average())) return a;
    // A share that varies may reach either end, whatever its average.
    const float usual = share.varies() ? std::clamp(mean(share.average()), 0.01f, 0.99f) : share.average().x;
    const Rgb average = blend(a.average(), b.average(), usual);
    if (!a.varies() && !b.varies() && !share.varies()) return Texture(average);
    return make_texture(average, a.grain().finer(b.grain()).finer(share.grain()), [=](const TexturePoint& point) {
        const float t = share.scalar(point);
        return t <= 0 ? a.colour(point) : t >= 1 ? b.colour(point) : blend(a.colour(point), b.colour(point), t);
    });
}

Texture at_most_one(const Texture& texture) {
    const auto limited = [](const Rgb& c) { return each_channel(c, [](float x) { return std::min(x, 1.f); }); };
    if (!texture.varies()) return Texture(limited(texture.average()));
    if (texture.plain_image()) {
        PlainImage capped = *texture.plain_image();
        capped.ceiling = each_channel(capped.ceiling, [](float x) { return std::min(1.f, x); });
        return make_texture(limited(texture.average()), texture.grain(), capped);
    }
    return make_texture(limited(texture.average()), texture.grain(),
                        [=](const TexturePoint& point) { return limited(texture.colour(point)); });
}

}  // namespace kaustik
