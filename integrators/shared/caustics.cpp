#include "integrators/shared/caustics.h"

#include "renderer/render/transport/path.h"

namespace kaustik {
namespace {

constexpr uint32_t trial_paths = 4096;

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

/// Whether a path that is at a vertex goes on by specular bounces alone, and by one at least, to one that is not.
bool lands_after_specular(Path& path, Vertex& vertex, Sampler& sampler) {
    constexpr uint32_t most_bounces = 16;
    while (vertex.bsdf.lobes().specular && path.bounces < most_bounces) {
        const Sample4 u = sampler.next();
        const BsdfSample bounce = vertex.bsdf.sample(u.xy, u.w);
        if (bounce.failed() || !bounce.specular()) return false;
        path.scatter(vertex, bounce);
        if (!path.advance_to_bounce(sampler, vertex)) return false;
        if (vertex.bsdf.lobes().smooth() && !is_black(vertex.bsdf.scattering.albedo().total)) return true;
    }
    return false;
}

bool casts_caustics(const Scene& scene, uint32_t max_bounces, float solid_angle) {
    std::vector<const Light*> lights;
    for (const auto& light : scene.lights.all())
        if (light->singular || solid_angle > 0) lights.push_back(light.get());
    if (lights.empty()) return false;
    const Aim aim = aim_at_specular(scene);
    for (uint32_t trial = 0; trial < trial_paths; ++trial) {
        Sampler sampler({}, Stream::caustic_path, 0, trial);
        const Sample4 u = sampler.next();
        const Moment moment = Moment::sample(scene, sampler);
        // By power where any light may count, so that the specks of a glowing mesh do not.
        const Light& light = solid_angle > 0 ? *scene.lights.pick_by_power(u.z).light
                                             : *lights[size_t(double(u.z) * double(lights.size()))];
        // Aiming finds small shapes, and not aiming finds what a narrow beam falls on.
        const EmissionSample start = light.emit(u.xy, sampler.next().xy, moment.time, u.w < 0.75f ? &aim : nullptr);
        if (start.failed()) continue;
        Path path = Path::from_light(scene, light, start, moment.wavelength);
        path.max_depth = max_bounces;
        Vertex vertex;
        if (!path.advance_to_bounce(sampler, vertex)) continue;
        const Receiver receiver = vertex.receiver();
        const bool small =
            light.singular ||
            scene.lights.probability(receiver, light) * light.pdf(receiver, start.point, vertex.wo) * solid_angle > 1;
        if (small && lands_after_specular(path, vertex, sampler)) return true;
    }
    return false;
}

bool sees_matte_through_specular(const Scene& scene, uint32_t max_bounces) {
    const Vec2 frame(float(scene.camera.width()), float(scene.camera.height()));
    for (uint32_t trial = 0; trial < trial_paths; ++trial) {
        Sampler sampler({}, Stream::caustic_path, 1, trial);
        const Sample4 u = sampler.next();
        const Moment moment = Moment::sample(scene, sampler);
        Path path =
            Path::from_camera(scene, scene.camera.ray(u.xy * frame, {u.z, u.w}, moment.time), moment.wavelength);
        path.max_depth = max_bounces - 1;  // the light needs a bounce too
        Vertex vertex;
        if (path.advance_to_bounce(sampler, vertex) && lands_after_specular(path, vertex, sampler)) return true;
    }
    return false;
}

}  // namespace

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

CausticSurvey find_caustics(const Scene& scene, uint32_t max_bounces, float solid_angle) {
    if (!scene.features.specular || !casts_caustics(scene, max_bounces, solid_angle)) return {};
    return {true, sees_matte_through_specular(scene, max_bounces)};
}

}  // namespace kaustik
