#include "renderer/scene/scene.h"

#include <set>

#include "accel/shapes/meshing/refine.h"
#include "renderer/scene/lights/light_types.h"

namespace kaustik {
namespace {

bool has_open_medium(const Surfaces& surfaces) {
    std::set<uint32_t> examined;
    for (uint32_t i = 0; i < surfaces.world.instances.size(); ++i) {
        const Mesh* mesh = surfaces.world.geometry_of(i).mesh.get();
        if (mesh && surfaces.finish(i, 0).material->invisible &&
            examined.insert(surfaces.world.instances[i].geometry).second && !seems_closed(*mesh))
            return true;
    }
    return false;
}

SceneFeatures find_features(const Surfaces& surfaces, const Camera& camera) {
    SceneFeatures features{.motion = camera.moves(), .open_media = has_open_medium(surfaces)};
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
    const Interior& fog = scene.surfaces.interiors[0];
    if (box.isEmpty() || !is_black(fog.absorption + fog.scattering)) {
        box.extendBy(scene.camera.position());
        for (const auto& light : light_list.lights) box.extendBy(light->bounds().box);
    }
    Ball ball = Ball::around(box);
    ball.radius = ball.radius > 0 ? 1.01f * ball.radius + 16 * rounding_error * max_component(abs(ball.centre)) : 1;
    return ball;
}

}  // namespace

Scene::Scene(Surfaces shapes, Camera view, LightList light_list, const AcceleratorType& accelerator_type)
    : surfaces(std::move(shapes)),
      camera(std::move(view)),
      accelerator(accelerator_type.build(surfaces.world)),
      ambient(light_list.ambient),
      features(find_features(surfaces, camera)),
      box(surfaces.world.bounds()) {
    bounds = enclosing_ball(*this, light_list);
    survey = survey_view(*this);
    lights = LightSet(std::move(light_list.lights), surfaces, bounds, survey.focus);
    for (const Box3& part : surfaces.bounds_where([](const Finish& finish) { return finish.interior != 0; }))
        interiors_box.extendBy(part);
    for (const uint32_t plane : surfaces.world.unbounded())
        if (surfaces.finish(plane, 0).interior != 0) interiors_box.extendBy(surfaces.world.surroundings().back());
}

}  // namespace kaustik
