#include "renderer/render/transport/direct_light.h"

#include "renderer/scene/lights/sky_map.h"

namespace kaustik {
namespace {

/// How far along `up` the curved surface that a mesh's normals suggest lies above its flat triangle. A shadow ray from
/// there clears the facets, so a coarse mesh gets a smooth terminator (Hanika 2021).
float bulge(const World& world, const Hit& hit, const Anchor& point, const Vec3& up) {
    const Mesh* mesh = world.geometry_of(hit.instance).mesh.get();
    if (!mesh) return 0;
    const float weights[]{1 - hit.u - hit.v, hit.u, hit.v};
    float height = 0;
    for (int i = 0; i < 3; ++i) {
        const SurfacePoint corner =
            world.instances[hit.instance].place(mesh->surface(hit.primitive, float(i == 1), float(i == 2)), point.time);
        const float tilt = dot(corner.shading_normal, up);
        height += weights[i] * std::max(dot(corner.position - point.position, corner.shading_normal) * tilt, 0.f);
    }
    return height;
}

/// If the light is `unlit`, its radiance is left out.
[[gnu::always_inline]] inline DirectSample choose_direct(const Scene& scene, const Vertex& vertex, const Sample4& u,
                                                         const SkyMap* unlit) {
    DirectSample direct;
    const Receiver receiver = vertex.receiver();
    const LightChoice choice = scene.lights.pick(receiver, u.z);
    if (!choice.light) return direct;
    direct.arriving = choice.light == unlit ? unlit->sample_unlit(u.xy) : choice.light->sample(receiver, u.xy);
    if (direct.arriving.failed()) return direct;

    const Vec3& direction = direct.arriving.direction;
    direct.behind_facet = vertex.bsdf.behind_facet(direction);
    const BsdfEval bsdf =
        direct.behind_facet ? BsdfEval{vertex.bsdf.eval_behind_facet(direction)} : vertex.bsdf.eval(direction);
    direct.light_pdf = choice.probability * direct.arriving.pdf;
    if (is_black(bsdf.value) || !(direct.light_pdf > 0)) return direct;
    direct.light = choice.light;
    direct.bsdf_pdf = choice.light->singular ? 0 : bsdf.pdf;
    direct.value = bsdf.value * direct.arriving.radiance * (1 / direct.light_pdf);
    return direct;
}

}  // namespace

Anchor start_above_facets(const World& world, const Hit& hit, const Anchor& point, const Vec3& wo) {
    const Vec3 up = dot(wo, point.normal) > 0 ? point.normal : -point.normal;
    return {.position = point.lifted_toward(up, bulge(world, hit, point, up)), .time = point.time};
}

Ray DirectSample::shadow_ray(const Scene& scene, const Vertex& vertex) const {
    const Anchor from = behind_facet ? start_above_facets(scene.surfaces.world, vertex.hit, vertex.point, vertex.wo)
                                     : Anchor(vertex.point);
    return light->distant ? from.ray_toward(arriving.direction) : from.ray_to(arriving.point);
}

DirectSample sample_direct(const Scene& scene, const Vertex& vertex, const Sample4& u) {
    return choose_direct(scene, vertex, u, nullptr);
}

Rgb direct_light(const Path& path, const Vertex& vertex, const Sample4& u) {
    const SkyMap* sky = path.scene().lights.sky_map();
    const DirectSample direct = choose_direct(path.scene(), vertex, u, sky);
    if (!direct.light) return Rgb(0);
    const Rgb found = direct.value * direct.transmittance(path, vertex) * mis_weight(direct.light_pdf, direct.bsdf_pdf);
    return direct.light == sky && !is_black(found) ? Rgb(found * sky->radiance(direct.arriving.direction)) : found;
}

float Emitters::share_at(const Scene& scene, const Hit& hit, const Anchor& point, const Vec3& direction) const {
    const Light* light = bsdf_pdf_ == 0 ? nullptr : scene.lights.light_at(hit);
    return light ? mis_weight(bsdf_pdf_, scene.lights.probability(from_, *light) * light->pdf(from_, point, direction))
                 : 1;
}

Rgb Emitters::beyond(const Scene& scene, const Vec3& direction) const {
    Rgb sum(0);
    for (const DistantLight* light : scene.lights.distant()) {
        const Rgb radiance = light->radiance(direction);
        if (bsdf_pdf_ == 0 || is_black(radiance))
            sum += radiance;
        else
            sum += radiance *
                   mis_weight(bsdf_pdf_, scene.lights.probability(from_, *light) * light->pdf(from_, {}, direction));
    }
    return sum;
}

}  // namespace kaustik
