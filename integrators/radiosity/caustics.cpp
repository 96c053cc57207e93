#include "integrators/radiosity/caustics.h"

#include "accel/machine/parallel.h"
#include "integrators/radiosity/blend.h"
#include "integrators/radiosity/probe.h"
#include "integrators/shared/light_path.h"

namespace kaustik::radiosity {

Caustics::Caustics(const ElementMesh& mesh, const Settings& settings) : mesh_(mesh), seed_(settings.seed) {
    const Scene& scene = mesh.scene();
    const auto is_target = [](const Finish& finish) {
        return passes_light_on(finish.material->lobes) && !finish.material->invisible;
    };
    std::vector<Ball> balls;
    for (const Box3& box : group_boxes(scene.surfaces.bounds_where(is_target), 16)) balls.push_back(Ball::around(box));
    if (balls.empty() || scene.lights.all().empty() || settings.bounces < 2 || mesh.vertices.empty()) return;
    count_ = settings.caustic_rays;

    // By the root of the fluence at the targets. `Light::power` will not do, since a distant light's follows the view.
    std::vector<float> weights;
    for (const auto& light : scene.lights.all()) {
        float fluence = 0;
        if (light->distant) {
            fluence = static_cast<const DistantLight&>(*light).fluence();
        } else {
            const Vec3 centre = light->bounds().box.center();
            for (const Ball& ball : balls)
                fluence += light->power() / (4 * pi * float(balls.size())) /
                           ((ball.centre - centre).length2() + square(ball.radius));
        }
        weights.push_back(std::sqrt(fluence));
    }
    lights_ = Distribution(weights);
    weights.assign(balls.size(), 1);
    aim_ = Aim(std::move(balls), weights);
}

void Caustics::step() {
    constexpr size_t chunk = 1024;
    const uint32_t batch = std::min(count_ - shot_, uint32_t(thread_count()) << 15);
    std::vector<std::vector<Landing>> found(batch / chunk + 1);
    parallel_chunks(batch, chunk, [&](size_t begin, size_t end) {
        found[begin / chunk].reserve(chunk);
        for (size_t i = begin; i < end; ++i) shoot(shot_ + uint32_t(i), found[begin / chunk]);
    });
    for (const std::vector<Landing>& some : found) landings_.insert(landings_.end(), some.begin(), some.end());
    shot_ += batch;
}

void Caustics::shoot(uint32_t index, std::vector<Landing>& landings) const {
    const Scene& scene = mesh_.scene();
    Sampler sampler = solve_sampler(seed_, Use::caustics, 0, index);
    const Sample4 u = sampler.next();
    const Distribution::Choice choice = lights_.sample(u.z);
    const Light& light = *scene.lights.all()[choice.index];
    const EmissionSample start = light.emit(u.xy, sampler.next().xy, solved_time, &aim_);
    if (start.failed()) return;
    Path path = Path::from_light(scene, light, start, Moment().wavelength);
    for_each_diffuse(path, sampler, [&](const Vertex& met, const Rgb& throughput) {
        if (path.bounces == 0) return;
        const Rgb power = start.power * throughput / (choice.probability * float(count_) * opacity_at(scene, met));
        if (const std::optional<Spot> root = mesh_.locate(met); root && is_finite(power) && !is_black(power))
            landings.push_back({mesh_.descend(*root), power, side_seen(met)});
    });
}

std::vector<Reading> Caustics::readings() {
    if (landings_.empty()) return {};
    const std::vector<float> areas = mesh_.vertex_areas();
    // Only the adding up is left to one thread, which keeps its order fixed.
    parallel_chunks(landings_.size(), 4096, [&](size_t begin, size_t end) {
        for (Landing& landing : std::span(landings_).subspan(begin, end - begin)) {
            landing.spot = mesh_.descend(landing.spot);
            const Blend blend(mesh_, landing.spot, landing.side);
            landing.nodes = blend.nodes;
            for (int i = 0; i < 3; ++i) landing.densities[i] = blend.weights[i] / areas[blend.nodes[i] / 2];
        }
    });
    std::vector<Reading> readings(mesh_.node_count());
    for (const Landing& landing : landings_)
        for (int i = 0; i < 3; ++i) {
            const Rgb added = landing.power * landing.densities[i];
            if (!(mean(added) < 1e18f)) continue;
            readings[landing.nodes[i]].value += added;
            readings[landing.nodes[i]].error += square(mean(added));
        }
    for (Reading& reading : readings) reading.error = std::sqrt(std::min(reading.error, 1e37f));
    return readings;
}

}  // namespace kaustik::radiosity
