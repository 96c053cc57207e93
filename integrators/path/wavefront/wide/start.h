#pragma once

#include "integrators/path/wavefront/wave.h"
#include "integrators/path/wavefront/wide/queues.h"
#include "renderer/sampling/wide_sampler.h"

// The twin of `PixelSampler::start`.

namespace kaustik::wide::KAUSTIK_ISA {

inline Filter::OffsetOf<Floats> sample_filter(const Filter& filter, const Vec2s& u) {
    if (filter.is_box()) return filter.sample_box(u);
    const Staged<Imath::Vec2> numbers(u);
    return gather<Filter::OffsetOf>([&](size_t lane) { return filter.sample(numbers[lane]); });
}

inline CameraRayOf<Floats> camera_rays(const Camera& camera, const Vec2s& pixel, const Vec2s& u_lens,
                                       const Floats& time) {
    if (camera.is_plain()) return camera.plain_ray(pixel, u_lens, time);
    const Staged<Imath::Vec2> pixels(pixel), numbers(u_lens);
    const auto times = time.lanes();
    return gather<CameraRayOf>([&](size_t lane) { return camera.ray(pixels[lane], numbers[lane], times[lane]); });
}

/// For at most a vector of samples.
inline void start_vector(wavefront::Wave& wave, size_t first, size_t count) {
    const RenderSettings& settings = wave.plan.settings;
    const Scene& scene = wave.scene;
    std::array<int32_t, width> xs, ys, samples;
    std::array<uint32_t, width> indices;
    Keys keys;
    for (size_t lane = 0; lane < width; ++lane) {
        samples[lane] = int32_t(first + std::min(lane, count - 1));
        const SampleRequest& request = wave.requests[samples[lane]];
        xs[lane] = request.x;
        ys[lane] = request.y;
        indices[lane] = request.index;
        keys[lane] = wave.plan.at_corners ? Sampler::key_of(settings.sampler, Stream::gather,
                                                            uint64_t(uint32_t(request.y)) << 32 | uint32_t(request.x))
                                          : Sampler::key_of(settings.sampler, Stream::pixel,
                                                            size_t(request.y) * settings.film.width + request.x);
    }
    PathStates path{.numbers = {0, 0, Uints::load(indices.data()), 0, 0},
                    .account = {Ints::load(samples.data()), wavefront::Journal::others, 0}};
    set_keys(path.numbers, keys);
    // Between facing panes a tree would double at each level, and a wrong guide could split paths without end.
    constexpr float most_forks = 1024, most_splits = 64;
    path.set_spare_branches(wave.plan.tree ? most_forks : most_splits);

    const Sample4s u = next_sample(settings.sampler, path.numbers);
    const Vec2s moment =
        scene.features.motion || scene.features.dispersion ? next_sample(settings.sampler, path.numbers).xy : Vec2s(0);
    const Filter::OffsetOf<Floats> offset =
        wave.plan.at_corners ? Filter::OffsetOf<Floats>{Vec2s(-0.5f), 1} : sample_filter(settings.film.filter, u.xy);
    const Vec2s centre(to_real(Ints::load(xs.data())) + 0.5f, to_real(Ints::load(ys.data())) + 0.5f);
    const CameraRayOf<Floats> view = camera_rays(scene.camera, centre + offset.from_centre, {u.z, u.w}, moment.x);
    path.beam = view.beam;
    push(wave.paths, Mask::first(count), view.ray, path);

    const auto weights = offset.weight.lanes(), colours = moment.y.lanes();
    for (size_t lane = 0; lane < count; ++lane) wave.results[first + lane].filter_weight = weights[lane];
    for (size_t lane = 0; lane < count && scene.features.dispersion; ++lane)
        wave.wavelengths[first + lane] = sample_wavelength(colours[lane]);
}

inline void start_paths(wavefront::Wave& wave, size_t first, size_t count) {
    const size_t before = wave.paths.size();
    for (size_t done = 0; done < count; done += width) start_vector(wave, first + done, std::min(width, count - done));
    for (size_t i = before; i < wave.paths.size() && !wave.scene.camera_is_in_the_open(); ++i)
        wave.paths.cargo[i].account.context =
            wave.context_for(wave.scene.start_from_camera(wave.paths.rays[i]), false, 0);
}

}  // namespace kaustik::wide::KAUSTIK_ISA
