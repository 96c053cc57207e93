#pragma once

#include "renderer/render/loop/integrator.h"

namespace kaustik {

/// Starts the samples of pixels: from the filter, through the camera.
class PixelSampler {
public:
    PixelSampler(const Scene& scene, const RenderSettings& settings) : scene_(scene), settings_(settings) {}

    /// `pass` is null for an integrator that has none.
    PixelSample start(int x, int y, uint32_t index, const Pass* pass = nullptr) const {
        const size_t pixel = size_t(y) * settings_.film.width + x;
        Sampler sampler(settings_.sampler, Stream::pixel, pixel, index);
        const Sample4 u = sampler.next();
        const Moment moment = pass ? pass->moment : Moment::sample(scene_, sampler);
        const Filter::Offset offset = settings_.film.filter.sample(u.xy);
        const CameraRay view = scene_.camera.ray(centre_of(x, y) + offset.from_centre, {u.z, u.w}, moment.time);
        return {pixel, index, Path::from_camera(scene_, view, moment.wavelength), sampler, offset.weight, view.skipped};
    }

    /// Through the middle of the pixel and of the lens, halfway through the exposure.
    Path central_path(int x, int y) const { return path_through(centre_of(x, y), Vec2(0.5f), {.time = 0.5f}); }

private:
    static Vec2 centre_of(int x, int y) { return {float(x) + 0.5f, float(y) + 0.5f}; }

    Path path_through(const Vec2& position, const Vec2& u_lens, const Moment& moment) const {
        return Path::from_camera(scene_, scene_.camera.ray(position, u_lens, moment.time), moment.wavelength);
    }

    const Scene& scene_;
    const RenderSettings& settings_;
};

}  // namespace kaustik
