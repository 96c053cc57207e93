#pragma once

#include <functional>

#include "renderer/render/loop/pixel_sampler.h"

namespace kaustik {

/// Whitted's (1980) adaptive antialiasing. One ray goes through each corner of a pixel, and only where they disagree
/// does the pixel get rays of its own. Detail that slips between the corners is lost.
class Supersampler {
public:
    using Shade = std::function<Rgb(PixelSample&)>;

    /// `contrast` is the relative difference between corners that calls for more rays.
    Supersampler(const IntegratorContext& context, float contrast, uint32_t most_rays, Shade shade);

    /// Returns false if `control` stopped it; every sample is then one plain ray.
    bool trace_corners(const Control& control);

    Rgb radiance(PixelSample& sample) const;

private:
    const RenderSettings& settings_;
    PixelSampler pixels_;
    float contrast_;
    uint32_t most_rays_;
    Shade shade_;
    int margin_;   // the rings of further corners that a wide filter reaches
    Window grid_;  // of corners; each has the coordinates of the pixel below it and to its right
    std::vector<Rgb> corners_;
};

}  // namespace kaustik
