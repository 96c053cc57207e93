#pragma once

#include "materials/textures/image_filter.h"

namespace kaustik {

enum class ImageChannel { r, g, b, a, rgb, luminance };

/// From a texel to a texture's value.
struct TexelReading {
    ImageChannel channel;
    Rgb multiplier, bias;

    template <class Real>
    RgbOf<Real> chosen_from(const Imath::Vec4<Real>& texel) const {
        const RgbOf<Real> colour(texel.x, texel.y, texel.z);
        if (channel == ImageChannel::luminance) return RgbOf<Real>(dot(colour, Vec3Of<Real>(luminance_weights)));
        return channel == ImageChannel::rgb ? colour
                                            : RgbOf<Real>(channel == ImageChannel::a ? texel.w : colour[int(channel)]);
    }

    template <class Real>
    RgbOf<Real> operator()(const Imath::Vec4<Real>& texel) const {
        return without_negatives(chosen_from(texel) * RgbOf<Real>(multiplier) + RgbOf<Real>(bias));
    }
};

/// The commonest texture: an image on a surface's own uv, read without a footprint. Many points can be looked up at
/// once.
struct PlainImage {
    ImageFilter lookup;
    UvTransform transform;
    TexelReading reading;
    Rgb scale{1}, ceiling{infinity};  // applied last

    template <class Real>
    RgbOf<Real> at(const Vec2Of<Real>& uv) const {
        const Vec2Of<Real> place = transform.place(uv);
        const RgbOf<Real> value =
            reading(lookup.filter == TextureFilter::nearest ? lookup.nearest(place) : lookup.bilinear(0, place)) *
            RgbOf<Real>(scale);
        return {min(value.x, ceiling.x), min(value.y, ceiling.y), min(value.z, ceiling.z)};
    }
};

inline Texture make_texture(const Rgb& average, const Grain& grain, const PlainImage& image) {
    struct Made final : Pattern {
        Made(const Rgb& mean_colour, PlainImage plain) : average_(mean_colour), image_(std::move(plain)) {}
        Rgb at(const TexturePoint& point) const override { return image_.at(point.uv); }
        Rgb average() const override { return average_; }
        const PlainImage* plain_image() const override { return &image_; }

        Rgb average_;
        PlainImage image_;
    };
    return Texture(std::make_shared<Made>(average, image), grain);
}

}  // namespace kaustik
