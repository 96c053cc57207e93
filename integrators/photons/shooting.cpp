#include "integrators/photons/shooting.h"

#include <span>

#include "accel/parallel.h"
#include "integrators/common.h"
#include "integrators/light_path.h"

namespace kaustik {
namespace {

/// Groups the boxes by halving them until there are at most `most` balls.
void cover_with_balls(std::span<Box3> boxes, size_t most, std::vector<Ball>& balls) {
    Box3 all;
    for (const Box3& box : boxes) all.extendBy(box);
    if (most == 1 || boxes.size() == 1) return balls.push_back(Ball::around(all));
    const size_t middle = boxes.size() / 2;
    std::nth_element(
        boxes.begin(), boxes.begin() + middle, boxes.end(),
        [axis = all.majorAxis()](const Box3& a, const Box3& b) { return a.center()[axis] < b.center()[axis]; });
    cover_with_balls(boxes.first(middle), most / 2, balls);
    cover_with_balls(boxes.subspan(middle), most / 2, balls);
}

}  // namespace

void PhotonSource::trace(Sampler sampler, const Moment* shared, std::vector<Photon>& photons) const {
    const Moment moment = shared ? *shared : Moment::sample(scene, sampler);
    std::optional<LightPath> light = LightPath::start(scene, sampler, moment, aim);
    if (!light) return;
    Path& path = light->path;
    bool all_specular = true;
    Vertex vertex;
    while (path.bounces < max_bounces && path.advance(sampler, vertex)) {
        // By the whole material, since a mix may choose another part when the photon is gathered.
        if (vertex.on_surface() && vertex.finish->material->lobes.smooth() &&
            (kind == PhotonKind::any || path.bounces > 0)) {
            Photon& photon = photons.emplace_back(
                Photon::at(vertex, path, light->power * (shared ? path.throughput : path.weight())));
            photon.singular_caustic = all_specular && light->light->singular;
        }
        if (kind == PhotonKind::caustic && !vertex.bsdf.lobes().specular) return;
        const std::optional<BsdfSample> bounce = light->bounce(vertex, sampler);
        if (!bounce || (kind == PhotonKind::caustic && !bounce->specular())) return;
        all_specular &= bounce->specular();
    }
}

Aim aim_at_specular(const Scene& scene) {
    std::vector<Box3> boxes = scene.surfaces.bounds_where(
        [](const Finish& finish) { return finish.material->lobes.specular && !finish.material->invisible; });
    std::vector<Ball> balls;
    cover_with_balls(boxes, 16, balls);
    // Of a lake or a polished floor, the part in view matters most.
    const Ball& focus = scene.survey.focus;
    if (std::any_of(balls.begin(), balls.end(), [&](const Ball& ball) { return ball.radius > 2 * focus.radius; }))
        balls.push_back(focus);
    std::vector<float> weights;
    for (Ball& ball : balls) {
        ball.radius = std::max(ball.radius, 1e-5f * scene.bounds.radius);
        weights.push_back(square(std::min(ball.radius / focus.radius, 1.f)));
    }
    return {std::move(balls), weights};
}

PhotonShot shoot_photons(const PhotonSource& source, const SamplerSettings& sampler, size_t wanted,
                         const Control& control) {
    const bool caustic = source.kind == PhotonKind::caustic;
    const Stream stream = caustic ? Stream::caustic_path : Stream::light_path;
    constexpr size_t most_paths_per_photon = 8, chunks_per_round = 64;
    const size_t most_paths = std::min(wanted * most_paths_per_photon, size_t(UINT32_MAX / 2));

    PhotonShot shot;
    shot.photons.reserve(wanted + wanted / 16 + 65536);
    std::vector<std::vector<Photon>> chunks(std::max(chunks_per_round, 4 * size_t(thread_count())));
    size_t paths = 0;
    const auto unfinished = [&] { return shot.photons.size() < wanted && paths < most_paths; };
    while (unfinished() && shot.complete) {
        parallel_for(chunks.size(), [&](size_t chunk) {
            chunks[chunk].clear();
            for (size_t i = 0; i < light_paths_per_chunk; ++i)
                source.trace(Sampler(sampler, stream, 0, uint32_t(paths + chunk * light_paths_per_chunk + i)), nullptr,
                             chunks[chunk]);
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
