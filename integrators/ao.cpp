#include "integrators/shared/common.h"
#include "materials/optics/warp.h"

namespace kaustik {
namespace {

/// The cosine-weighted share of the sky that is open within a distance (Zhukov et al. 1998).
class AmbientOcclusion final : public CameraPathIntegrator {
public:
    AmbientOcclusion(const Parameters& parameters, const IntegratorContext& context)
        : distance_(parameters.has("distance") ? parameters.number("distance")
                                               : context.scene.survey.focus.radius / 2) {}

    Rgb radiance(PixelSample& sample) const override {
        Vertex vertex;
        if (!sample.path.advance_to_surface(sample.sampler, vertex)) return Rgb(1);
        Vec3 direction =
            Frame::about(vertex.facing_normal()).to_world(sample_cosine_hemisphere(sample.sampler.next().xy));
        // Directions that a shading normal lets into the surface are mirrored out, so an open surface stays white.
        const Vec3& normal = vertex.point.normal;
        if (dot(direction, normal) * dot(vertex.wo, normal) < 0) direction -= normal * (2 * dot(direction, normal));

        const Scene& scene = sample.path.scene();
        Ray ray = vertex.point.ray_toward(direction);
        if (!scene.features.see_through) {
            ray.t_max = distance_;
            return Rgb(scene.occluded(ray) ? 0 : 1);
        }
        sample.path.ray = ray;
        return Rgb(sample.path.advance_to_surface(sample.sampler, vertex) && vertex.distance < distance_ ? 0 : 1);
    }

private:
    float distance_;
};

}  // namespace

IntegratorTable::Entry ao_integrator() {
    return {
        {"ao",
         "Ambient occlusion: 1 in the open and on the background, 0 where enclosed. Lights and colours play no part.",
         {optional("distance", types::positive(), {},
                   "Shapes farther away do not occlude; by default a quarter of the width of what is in view.")}},
        construct<AmbientOcclusion>};
}

}  // namespace kaustik
