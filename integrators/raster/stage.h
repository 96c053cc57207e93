#pragma once

#include "integrators/raster/view.h"
#include "renderer/scene/scene.h"

namespace kaustik::raster {

/// A scene as triangles alone.
class Stage {
public:
    /// A full circle of an analytic shape gets `sides`; or, if that is 0, enough for its size in the picture.
    Stage(const Scene& source, int sides);

    const Mesh& mesh_of(uint32_t instance) const { return *model_of(instance).mesh; }
    /// In the geometry's space.
    const Box3& bounds_of(uint32_t instance) const { return model_of(instance).bounds; }

    /// What a ray that met the triangle would report as its `primitive`.
    uint32_t primitive(uint32_t instance, uint32_t triangle) const {
        return world.geometry_of(instance).shape ? mesh_of(instance).material_slot(triangle) : triangle;
    }
    const Finish& finish(uint32_t instance, uint32_t triangle) const {
        return scene.surfaces.finish(instance, primitive(instance, triangle));
    }

    /// The weights of a triangle's second and third corners at a point of the world that lies on it.
    Vec2 weights_of(uint32_t instance, uint32_t triangle, const Vec3& point, float time) const;
    /// Of the exact surface, above a point of a triangle that has these weights.
    SurfacePoint surface(uint32_t instance, uint32_t triangle, const Vec3& point, const Vec2& weights,
                         float time) const;

    /// How close to an eye shapes are drawn.
    double nearest() const { return 1e-9 * scene.bounds.radius; }

    const Scene& scene;
    const World& world;

private:
    struct Model {
        std::shared_ptr<const Mesh> mesh;
        Box3 bounds;
    };

    const Model& model_of(uint32_t instance) const { return models_[world.instances[instance].geometry]; }
    std::vector<double> sides_by_size() const;

    std::vector<Model> models_;  // for each geometry
};

}  // namespace kaustik::raster
