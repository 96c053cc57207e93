#include "renderer/scene/scene.h"

#include "accel/machine/parallel.h"
#include "renderer/scene/lights/area_light.h"
#include "renderer/scene/lights/light_types.h"

namespace kaustik {
namespace {

Surfaces with_closed_shapes_found(Surfaces surfaces) {
    surfaces.find_closed_shapes();
    return surfaces;
}

SceneFeatures find_features(const Surfaces& surfaces, const FlushFaces& flush, const Camera& camera) {
    SceneFeatures features{.motion = camera.moves(), .see_through = flush.touches_an_interior()};
    for (const Instance& instance : surfaces.world.instances) features.motion |= instance.motion != nullptr;
    for (const Interior& interior : surfaces.interiors) {
        features.dispersion |= interior.abbe > 0;
        features.scattering_media |= !is_black(interior.scattering);
        features.media |= features.scattering_media || !is_black(interior.absorption);
        features.see_through |= interior.priority != 0;
    }
    for (const Finish& finish : surfaces.finishes) {
        features.see_through |= finish.cut_out || finish.material->invisible;
        features.specular |= finish.material->lobes.specular && !finish.material->invisible;
    }
    return features;
}

float quantile(std::vector<float> values, float share) {
    const auto place = values.begin() + std::ptrdiff_t(share * float(values.size() - 1));
    std::nth_element(values.begin(), place, values.end());
    return *place;
}

ViewSurvey survey_view(const Scene& scene) {
    constexpr int side = 32;
    std::vector<float> coordinates[3], widths;
    for (int i = 0; i < side * side; ++i) {
        const int column = i % side, row = i / side;
        const Vec2 pixel = (Vec2(float(column), float(row)) + Vec2(0.5f)) / side *
                           Vec2(float(scene.camera.width()), float(scene.camera.height()));
        const CameraRay view = scene.camera.ray(pixel, Vec2(0.5f), 0.5f);
        Hit hit;
        if (!scene.accelerator->intersect(view.ray, hit)) continue;
        const Vec3 position = view.ray.at(hit.t);
        for (int axis = 0; axis < 3; ++axis) coordinates[axis].push_back(position[axis]);
        widths.push_back(view.beam.width_at(hit.t));
    }
    if (widths.empty()) return {0, scene.bounds, 2 * scene.bounds.radius / float(scene.camera.height())};

    // A floor that runs to the horizon should not count in full.
    Box3 seen;
    for (int axis = 0; axis < 3; ++axis) {
        seen.min[axis] = quantile(coordinates[axis], 0.05f);
        seen.max[axis] = quantile(coordinates[axis], 0.95f);
    }
    ViewSurvey survey{float(widths.size()) / (side * side), Ball::around(seen), quantile(widths, 0.5f)};
    survey.focus.radius = std::max(1.25f * survey.focus.radius, survey.pixel_width);
    return survey;
}

Ball enclosing_ball(const Scene& scene, const LightList& light_list) {
    Box3 box = scene.box;
    if (box.isEmpty() || scene.surfaces.interiors[0].is_murky()) {
        // Rays start all over the frame of a parallel camera, and all along the way of a moving one.
        constexpr int times = 16;
        const Vec2 frame(float(scene.camera.width()), float(scene.camera.height()));
        for (int i = 0; i < 4 * (times + 1); ++i) {
            const int step = i / 4;
            const Vec2 corner = Vec2(float(i & 1), float(i >> 1 & 1)) * frame;
            box.extendBy(scene.camera.unclipped_ray(corner, Vec2(0.5f), float(step) / times).ray.origin);
        }
        for (const auto& light : light_list.lights) box.extendBy(light->bounds().box);
    }
    Ball ball = Ball::around(box);
    ball.radius = ball.radius > 0 ? 1.01f * ball.radius + 16 * rounding_error * max_component(abs(ball.centre)) : 1;
    return ball;
}

}  // namespace

Scene::Scene(Surfaces shapes, Camera view, LightList light_list, const AcceleratorType& accelerator_type)
    : surfaces(with_closed_shapes_found(std::move(shapes))),
      camera(std::move(view)),
      accelerator(accelerator_type.build(surfaces.world)),
      flush(surfaces, *accelerator),
      surroundings(surfaces, *accelerator, flush),
      ambient(light_list.ambient),
      features(find_features(surfaces, flush, camera)),
      box(surfaces.world.bounds()),
      camera_mount_(flush.finder(), camera.position()) {
    bounds = enclosing_ball(*this, light_list);
    survey = survey_view(*this);
    lights = LightSet(std::move(light_list.lights), surfaces, flush, bounds, survey.focus);
    place_landmarks();
    flush.end_loading();
}

void Scene::place_landmarks() {
    if (surfaces.interiors.size() == 1) return;
    // Enough to find a small opening, unless there are very many lights.
    constexpr size_t most_directions = 255, directions_for_all_lights = 1 << 16;
    // Not when a motion starts or ends, where a shape may be flush with another for just that instant.
    constexpr float time = 0.382f;
    const auto landmark = [&](const Vec3& position, size_t directions) {
        return Surroundings::Landmark{position, surroundings.at(position, time, int(directions))};
    };
    const Ray view = camera.ray(Vec2(float(camera.width()), float(camera.height())) / 2, Vec2(0.5f), time).ray;
    camera_landmark_ = landmark(camera_mount_.lifted_toward(view.origin, view.direction), most_directions);

    std::vector<const Light*> first_of_group;
    for (const auto& light : lights.all())
        if (!light->distant && light->group == first_of_group.size()) first_of_group.push_back(light.get());
    light_landmarks_.resize(first_of_group.size());
    parallel_for(first_of_group.size(), [&](size_t group) {
        constexpr uint32_t tries = 64;
        Vec3 position = first_of_group[group]->bounds().box.center();
        for (uint32_t i = 0; i < tries; ++i) {
            const Vec2 u = fibonacci_point((i + tries / 3) % tries, tries);
            const EmissionSample emission = first_of_group[group]->emit(u, u, time, nullptr);
            if (emission.failed()) continue;
            position = emission.point.lifted_toward(emission.direction);
            break;
        }
        light_landmarks_[group] = landmark(
            position, std::clamp<size_t>(directions_for_all_lights / first_of_group.size(), 7, most_directions));
    });
}

}  // namespace kaustik
