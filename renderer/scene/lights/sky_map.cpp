#include "renderer/scene/lights/sky_map.h"

namespace kaustik {

float row_solid_angle(int row, int rows) {
    return 4 * pi * std::sin(pi * (float(row) + 0.5f) / float(rows)) * std::sin(pi / 2 / float(rows));
}

SkyMap::SkyMap(LightImage map, const Rgb& scale, const Frame& rotation)
    : map_(std::move(map)), scale_(scale), rotation_(rotation) {
    for (int row = 0; row < map_.height(); ++row)
        fluence_ += mean(map_.row_mean(row) * scale) * row_solid_angle(row, map_.height());
    // Dim sky is left mostly to BSDF sampling (Karlík et al. 2019), but not wholly: light paths have no other way.
    distribution_ = map_.distribution(scale, [&](int row, std::span<float> weights) {
        const float average = fluence_ * (inv_pi / 4), solid_angle = row_solid_angle(row, map_.height());
        for (float& weight : weights) weight = std::max(weight - 0.5f * average, 0.25f * weight) * solid_angle;
    });
}

void SkyMap::expect(const Vec3& direction) const {
    map_.prefetch(lat_long_position(rotation_.to_local(direction)));
}
LightSample SkyMap::sample(const Receiver& /*receiver*/, const Vec2& u) const {
    const ImageDistribution::Point point = distribution_.sample(u);
    LightSample drawn = toward(point);
    drawn.radiance = map_.at(point.position) * scale_;
    return drawn;
}

LightSample SkyMap::sample_unlit(const Vec2& u) const {
    const ImageDistribution::Point point = distribution_.sample(u);
    map_.prefetch(point.position);
    LightSample drawn = toward(point);
    drawn.radiance = Rgb(1);
    return drawn;
}

float SkyMap::pdf(const Receiver& /*receiver*/, const Anchor& /*point*/, const Vec3& direction) const {
    return pdf_of(direction);
}
Rgb SkyMap::radiance(const Vec3& direction) const {
    return radiance_from(direction);
}

}  // namespace kaustik
