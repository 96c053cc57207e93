#include "integrators/photons/shooting.h"

#include <span>

#include "accel/machine/parallel.h"
#include "integrators/shared/common.h"
#include "integrators/shared/light_path.h"

namespace kaustik {

void PhotonSource::favour_view(const SamplerSettings& sampler, bool thin_elsewhere) {
    mask_.emplace(scene_, sampler);
    splits_ = 1;
    kept_elsewhere_ = 1;
    constexpr size_t pilot_paths = 1 << 14;
    std::atomic<size_t> arrivals = 0;
    parallel_chunks(pilot_paths, light_paths_per_chunk, [&](size_t begin, size_t end) {
        std::vector<Photon> unused;
        for (size_t i = begin; i < end; ++i)
            arrivals += trace(Sampler(sampler, Stream::light_path, UINT32_MAX, uint32_t(i)), nullptr, unused);
    });
    // Most of the work is then spent on paths that arrive.
    const float share = float(arrivals + 1) / pilot_paths;
    splits_ = share > 0.25f ? 1 : std::min(int(2 / share), 128);
    if (thin_elsewhere) kept_elsewhere_ = std::clamp(2 * share, 1.f / 32, 1.f);
}

bool PhotonSource::trace(Sampler sampler, const Moment* shared, std::vector<Photon>& photons) const {
    const Moment moment = shared ? *shared : Moment::sample(scene_, sampler);
    std::optional<LightPath> light = LightPath::start(scene_, sampler, moment, aim_);
    return light && follow(*light, sampler, {.tinted = !shared}, photons);
}

bool PhotonSource::follow(LightPath& light, Sampler& sampler, Flight flight, std::vector<Photon>& photons) const {
    Path& path = light.path;
    path.max_depth = max_bounces_;
    Vertex vertex;
    while (path.advance_to_bounce(sampler, vertex)) {
        // By the whole material, since a mix may choose another part when the photon is gathered.
        const bool lands = vertex.on_surface() && vertex.finish->material->lobes.smooth();
        const bool arrives = lands && mask_ && !flight.arrived && mask_->contains(vertex);
        flight.arrived |= arrives;
        const float kept = flight.arrived ? 1 : kept_elsewhere_;
        if (lands && (kind_ == PhotonKind::any || path.bounces > 0) && (kept == 1 || sampler.aside() < kept)) {
            const Rgb power = light.power / kept * (flight.tinted ? path.weight() : path.throughput);
            photons.push_back(Photon::at(vertex, path, power));
            photons.back().singular_caustic = flight.all_specular && light.light->singular;
        }
        const int for_view = arrives ? splits_ : 1, for_tilt = light.branches_at(vertex);
        if (for_view * for_tilt > 1) {
            // Those for the view share the power instead, so that roulette spares them.
            light.power /= float(for_view);
            path.throughput *= float(for_view);
            light.split(for_view * for_tilt, sampler, [&](LightPath& branch, Sampler& own) {
                if (Flight onward = flight; fly_on(branch, vertex, own, onward)) follow(branch, own, onward, photons);
            });
            break;
        }
        if (!fly_on(light, vertex, sampler, flight)) break;
    }
    return flight.arrived;
}

bool PhotonSource::fly_on(LightPath& light, const Vertex& vertex, Sampler& sampler, Flight& flight) const {
    if (kind_ == PhotonKind::caustic && !vertex.bsdf.lobes().specular) return false;
    const std::optional<BsdfSample> bounce = light.bounce(vertex, sampler);
    flight.all_specular &= bounce && bounce->specular();
    return bounce && (flight.all_specular || kind_ != PhotonKind::caustic);
}

PhotonShot shoot_photons(const PhotonSource& source, const SamplerSettings& sampler, size_t wanted,
                         const Control& control) {
    const bool caustic = source.kind() == PhotonKind::caustic;
    const Stream stream = caustic ? Stream::caustic_path : Stream::light_path;
    constexpr size_t most_paths_per_photon = 4, chunks_per_round = 64;
    const size_t most_paths = std::min(wanted * most_paths_per_photon, size_t(UINT32_MAX / 2));

    PhotonShot shot;
    shot.photons.reserve(wanted + wanted / 16 + 65536);
    std::vector<std::vector<Photon>> chunks(std::max(chunks_per_round, 4 * size_t(thread_count())));
    size_t paths = 0;
    const auto unfinished = [&] { return shot.photons.size() < wanted && paths < most_paths; };
    while (unfinished() && shot.complete) {
        parallel_for(chunks.size(), [&](size_t chunk) {
            Refill photons(chunks[chunk]);
            for (size_t i = 0; i < light_paths_per_chunk; ++i)
                source.trace(Sampler(sampler, stream, 0, uint32_t(paths + chunk * light_paths_per_chunk + i)), nullptr,
                             photons.items);
        });
        for (size_t chunk = 0; chunk < chunks.size() && unfinished(); ++chunk, paths += light_paths_per_chunk)
            shot.photons.insert(shot.photons.end(), chunks[chunk].begin(), chunks[chunk].end());
        control.report(
            caustic ? "caustic photons" : "photons",
            std::min(std::max(double(shot.photons.size()) / double(wanted), double(paths) / double(most_paths)), 1.0));
        shot.complete = !(unfinished() && control.should_stop());
    }
    parallel_chunks(shot.photons.size(), 1 << 16, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) shot.photons[i].power /= float(paths);
    });
    return shot;
}

bool has_singular_caustics(const Scene& scene) {
    const auto& lights = scene.lights.all();
    return scene.features.specular && std::any_of(lights.begin(), lights.end(),
                                                  [](const std::unique_ptr<Light>& light) { return light->singular; });
}

void warn_of_caustics_in_media(const IntegratorContext& context, std::string_view integrator) {
    if (context.scene.features.scattering_media && has_singular_caustics(context.scene))
        warn(context, integrator,
             "media do not scatter what point-like or directional lights send through glass or off mirrors; bdpt and "
             "vcm show it");
}

}  // namespace kaustik
