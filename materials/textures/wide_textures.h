#pragma once

#include <functional>

#include "accel/math/wide_records.h"
#include "materials/base/colour/wide_colour.h"
#include "materials/textures/plain_image.h"

namespace kaustik::wide::KAUSTIK_ISA {

inline Imath::Vec4<Floats> texel_or_black(const MipMap& image, const MipMap::Level& level, Ints x, Ints y) {
    const Mask inside = (x | y) >= 0;
    const Ints index = select(inside, y * level.width + x, 0);
    const MipMap::Storage storage = image.storage();
    Imath::Vec4<Floats> texel;
    if (storage.floats) {
        texel = gather<Imath::Vec4>(storage.floats + level.first, index);
    } else {
        const Ints codes = fetch(reinterpret_cast<const int32_t*>(storage.codes + level.first), index);
        const auto byte = [&](int channel) { return (codes >> 8 * channel) & 255; };
        texel = {fetch(storage.decoded, byte(0)), fetch(storage.decoded, byte(1)), fetch(storage.decoded, byte(2)),
                 to_real(byte(3)) * (1.f / 255)};
    }
    return all_lanes(inside) ? texel : texel * select(inside, Floats(1), 0);
}

/// Starts to fetch two rows of texels for each lane.
[[gnu::always_inline]] inline void expect_texels(const MipMap& image, const MipMap::Level& level, Ints x, Ints top,
                                                 Ints bottom) {
    const MipMap::Storage storage = image.storage();
    if (!storage.codes) return;
    for (const Ints& row : {top, bottom})
        for (const int32_t index : max(row * level.width + x, 0).lanes())
            __builtin_prefetch(storage.codes + level.first + index);
}

/// Where the lanes of one material look up its textures.
struct TexturePoints {
    using Lanes = Mask;

    Lanes lanes;
    Vec2s uv;
    /// All that is known of a lane's point, for patterns that are looked up one by one.
    const std::function<const TexturePoint&(size_t lane)>& point_of;

    Rgbs colour_of(const Texture& texture) const {
        return texture.varies() ? looked_up(texture) : Rgbs(texture.average());
    }

private:
    [[gnu::noinline]] Rgbs looked_up(const Texture& texture) const {
        if (const PlainImage* image = texture.plain_image()) return image->at(select(lanes, uv, Vec2s(0.5f)));
        return gather<Imath::Color3>(lanes, [&](size_t lane) { return texture.colour(point_of(lane)); });
    }
};

}  // namespace kaustik::wide::KAUSTIK_ISA
