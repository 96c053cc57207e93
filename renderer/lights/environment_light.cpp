#include "accel/math/frame.h"
#include "materials/image/read_image.h"
#include "renderer/cameras/lat_long.h"
#include "renderer/lights/distant_light.h"
#include "renderer/lights/light_types.h"

namespace kaustik {
namespace {

class UniformSky final : public DistantLight {
public:
    explicit UniformSky(const Rgb& radiance) : radiance_(radiance) {}

    LightSample sample(const Receiver& receiver, const Vec2& u) const override {
        const Vec3 direction = receiver.normal == Vec3(0)
                                   ? sample_sphere(u)
                                   : Frame::about(receiver.normal).to_world(sample_cosine_hemisphere(u));
        return {.direction = direction, .radiance = radiance_, .pdf = pdf(receiver, {}, direction)};
    }

    float pdf(const Receiver& receiver, const Anchor&, const Vec3& direction) const override {
        return inv_pi * (receiver.normal == Vec3(0) ? 0.25f : std::max(dot(receiver.normal, direction), 0.f));
    }

    Rgb radiance(const Vec3&) const override { return radiance_; }
    float fluence() const override { return 4 * pi * mean(radiance_); }

private:
    Rgb radiance_;
};

/// A lat-long map, interpolated bilinearly.
class MappedSky final : public DistantLight {
public:
    MappedSky(const Image& map, const Rgb& scale) : width_(map.width), height_(map.height), texels_(map.pixel_count()) {
        for (size_t i = 0; i < texels_.size(); ++i)
            for (int channel = 0; channel < 3; ++channel) {
                // Lossy compression leaves small negative values.
                const float value = map.pixel(i)[channel];
                texels_[i][channel] = std::isfinite(value) && value > 0 ? value * scale[channel] : 0;
            }
        build_distribution();
    }

    LightSample sample(const Receiver&, const Vec2& u) const override {
        const GridDistribution::Point point = distribution_.sample(u);
        const Vec3 direction = lat_long_direction(point.position);
        return {
            .direction = direction, .radiance = look_up(point.position), .pdf = per_solid_angle(point.pdf, direction)};
    }

    float pdf(const Receiver&, const Anchor&, const Vec3& direction) const override {
        return per_solid_angle(distribution_.pdf(lat_long_position(direction)), direction);
    }

    Rgb radiance(const Vec3& direction) const override { return look_up(lat_long_position(direction)); }
    float fluence() const override { return fluence_; }

private:
    static float per_solid_angle(float pdf, const Vec3& direction) {
        const float stretch = lat_long_stretch(direction);
        return stretch > 0 ? pdf / stretch : 0;
    }

    /// One step beyond the map, it wraps around and stops at the poles.
    const Rgb& texel(int x, int y) const {
        return texels_[size_t(std::clamp(y, 0, height_ - 1)) * width_ + (x < 0 ? width_ - 1 : x < width_ ? x : 0)];
    }

    Rgb look_up(const Vec2& uv) const {
        const float x = uv.x * float(width_) + 0.5f, y = uv.y * float(height_) + 0.5f;
        const int right = int(x), below = int(y);
        const float fx = x - float(right), fy = y - float(below);
        const auto row = [&](int at) { return texel(right - 1, at) * (1 - fx) + texel(right, at) * fx; };
        return row(below - 1) * (1 - fy) + row(below) * fy;
    }

    void build_distribution() {
        const auto ring = [&](int y) { return std::sin(pi * (float(y) + 0.5f) / float(height_)); };
        constexpr float tent[]{0.125f, 0.75f, 0.125f};  // the mean over a texel of bilinear interpolation
        std::vector<float> weights(texels_.size(), 0);
        double sum = 0, area = 0;
        for (int y = 0; y < height_; ++y) {
            double row_sum = 0;
            for (int x = 0; x < width_; ++x) {
                float& weight = weights[size_t(y) * width_ + x];
                for (int j = 0; j < 3; ++j)
                    for (int i = 0; i < 3; ++i) weight += tent[i] * tent[j] * mean(texel(x + i - 1, y + j - 1));
                row_sum += weight;
            }
            sum += row_sum * ring(y);
            area += double(width_) * ring(y);
        }
        const auto average = float(sum / area);
        fluence_ = 4 * pi * average;
        // Dim sky is left mostly to BSDF sampling (Karlík et al. 2019), but not wholly: light paths have no other way.
        for (int y = 0; y < height_; ++y) {
            const float stretch = ring(y);
            for (float& weight : std::span(weights).subspan(size_t(y) * width_, width_))
                weight = std::max(weight - 0.5f * average, 0.25f * weight) * stretch;
        }
        distribution_ = GridDistribution(weights, width_, height_);
    }

    int width_, height_;
    std::vector<Rgb> texels_;
    GridDistribution distribution_;
    float fluence_ = 0;
};

void add_environment(const Parameters& light, LightList& list, LoadContext& context) {
    if (!light.has("file")) return list.lights.push_back(std::make_unique<UniformSky>(light.colour("radiance")));
    const Image map = read_image(light.path("file"), ColourSpace::automatic, context, light.location("file"));
    list.lights.push_back(std::make_unique<MappedSky>(map, light.colour("radiance")));
}

}  // namespace

LightTable::Entry environment_light() {
    return {{"environment",
             "Light from all around: a uniform sky, or a map.",
             {optional("radiance", types::colour(), 1, "Of a uniform sky; it scales a map."),
              optional("file", types::text(), {}, "A lat-long image.")}},
            add_environment};
}

}  // namespace kaustik
