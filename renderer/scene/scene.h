#pragma once

#include "accel/world/accelerator.h"
#include "renderer/scene/cameras/camera.h"
#include "renderer/scene/lights/light_set.h"
#include "renderer/scene/ray_count.h"
#include "renderer/scene/surfaces/mount.h"
#include "renderer/scene/surfaces/surroundings.h"

namespace kaustik {

struct LightList;

/// What a scene contains, for the shortcuts of simple scenes and the warnings of integrators.
struct SceneFeatures {
    bool motion = false;
    bool dispersion = false;
    bool media = false;  // something absorbs or scatters between surfaces
    bool scattering_media = false;
    bool see_through = false;  // some surface lets shadow rays pass: a cut-out, or the edge of a medium
    bool specular = false;
};

/// What a few rays through the camera found. Defaults for radii come from it, so that they suit any scale.
struct ViewSurvey {
    float coverage = 0;     // the share of the picture that shows a shape
    Ball focus;             // around most of what is seen
    float pixel_width = 0;  // the median of what a pixel covers there
};

/// Everything that light transport needs. It does not change once made, and refers to itself, so it cannot move.
class Scene {
public:
    Scene(Surfaces shapes, Camera view, LightList light_list, const AcceleratorType& accelerator_type);
    Scene(const Scene&) = delete;
    Scene& operator=(const Scene&) = delete;

    /// The geometry alone; `Path` adds cut-outs, media and materials.
    bool intersect(const Ray& ray, Hit& hit) const {
        RayCount::add(1);
        return accelerator->intersect(ray, hit);
    }

    bool occluded(const Ray& ray) const {
        RayCount::add(1);
        return accelerator->occluded(ray);
    }

    void intersect_all(std::span<const Ray> rays, std::span<Hit> hits,
                       Coherence coherence = Coherence::scattered) const {
        RayCount::add(rays.size());
        accelerator->intersect_all(rays, hits, coherence);
    }

    void find_occluded(std::span<const Ray> rays, std::span<bool> answers) const {
        RayCount::add(rays.size());
        accelerator->find_occluded(rays, answers);
    }

    /// If so, `start_from_camera` has nothing to do.
    bool camera_is_in_the_open() const { return surfaces.interiors.size() == 1 && camera_mount_.is_free(); }

    /// Where a path from the camera starts, and in what. It moves the ray off any face that the camera lies in.
    Nesting start_from_camera(Ray& ray) const {
        ray.origin = camera_mount_.lifted_toward(ray.origin, ray.direction);
        return surroundings.near(camera_landmark_, ray.origin, ray.time);
    }

    /// What a ray from a light starts in.
    Nesting around(const Light& light, const Ray& ray) const {
        return light.distant || light_landmarks_.empty()
                   ? Nesting()
                   : surroundings.near(light_landmarks_[light.group], ray.origin, ray.time);
    }

    Surfaces surfaces;
    Camera camera;
    std::unique_ptr<Accelerator> accelerator;
    FlushFaces flush;
    Surroundings surroundings;
    LightSet lights;
    Rgb ambient;

    SceneFeatures features;
    ViewSurvey survey;
    Box3 box;     // around the shapes
    Ball bounds;  // a little larger; fog fills it, and it then holds the camera and lights too

private:
    void place_landmarks();

    Mount camera_mount_;
    Surroundings::Landmark camera_landmark_;
    std::vector<Surroundings::Landmark> light_landmarks_;  // by group; none if there are no interiors
};

}  // namespace kaustik
