#include "integrators/photons/view_mask.h"

#include "accel/machine/parallel.h"

namespace kaustik {

ViewMask::ViewMask(const Scene& scene, const SamplerSettings& sampler_settings)
    : centre_(scene.survey.focus.centre), cells_per_unit_(16 / scene.survey.focus.radius), hits_(1 << 18, 0) {
    constexpr uint32_t paths = 1 << 15, none = UINT32_MAX;
    const Vec2 frame(float(scene.camera.width()), float(scene.camera.height()));
    std::vector<std::array<uint32_t, 2>> slots(paths, {none, none});
    parallel_chunks(paths, 512, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) {
            Sampler sampler(sampler_settings, Stream::gather, UINT64_MAX - 1, uint32_t(i));
            const Sample4 first = sampler.next();
            const Moment moment = Moment::sample(scene, sampler);
            Path path = Path::from_camera(scene, scene.camera.ray(first.xy * frame, {first.z, first.w}, moment.time),
                                          moment.wavelength);
            Vertex vertex;
            for (size_t found = 0; found < 2 && path.advance(sampler, vertex);) {
                if (is_matte(vertex)) slots[i][found++] = slot_of(vertex);
                const Sample4 u = sampler.next();
                path.scatter(vertex, vertex.bsdf.sample(u.xy, u.w));
                if (!path.survives(u.z, 0.01f)) break;
            }
        }
    });
    for (const auto& pair : slots)
        for (const uint32_t slot : pair)
            if (slot != none && hits_[slot] < UINT8_MAX) ++hits_[slot];
}

uint32_t ViewMask::slot_of(const Vertex& vertex) const {
    // The two faces of a wall share a cell, but may belong to different rooms.
    const Vec3 side = Photon::landing_side(vertex), size = abs(side);
    const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    uint64_t key = 2 * axis + (side[axis] < 0);
    // The odd offset keeps cell borders off the walls of a scene that is centred in the view.
    for (int i = 0; i < 3; ++i)
        key = key << 20 |
              uint32_t(std::clamp((vertex.point.position[i] - centre_[i]) * cells_per_unit_, -4e4f, 4e4f) + 40000.37f);
    return uint32_t(mix_bits(key) & (hits_.size() - 1));
}

}  // namespace kaustik
