#pragma once

#include "renderer/render/loop/pixel_sampler.h"

namespace kaustik {

/// Noise that a pixel may not have seen yet. Where few paths find a bright light, most pixels are evenly dark after
/// their first samples, and would pass for clean. So some pixels all over the frame are tried first, and what rare
/// samples add to their variance counts for their neighbours too. It is the same for any crop.
class RareLight {
public:
    /// Knows of none.
    RareLight() = default;
    RareLight(const Integrator& integrator, const PixelSampler& camera, const FilmSettings& film);

    /// Of one sample, relative to the pixel's value.
    float variance_at(int x, int y) const {
        return variances_.empty() ? 0 : variances_[size_t(y) * side / height_ * side + size_t(x) * side / width_];
    }

private:
    static constexpr int side = 8;  // regions across the frame

    std::vector<float> variances_;
    size_t width_ = 1, height_ = 1;
};

/// What a pixel's variance is divided by. The constant keeps dark pixels from needing endless samples.
inline Rgb noise_scale(const Rgb& colour) {
    return colour * colour + Rgb(0.01f);
}

}  // namespace kaustik
