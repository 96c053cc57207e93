#include "renderer/render/transport/path.h"

#include "materials/base/colour/colour_math.h"
#include "materials/optics/medium.h"

namespace kaustik {
namespace {

/// More cut-outs than this in a row count as opaque, so that no ray can go on for ever.
constexpr int most_crossings = 1024;

/// For a ray that leaves the scene, the t at which any medium ends.
float end_of_media(const Scene& scene, const Ray& ray) {
    return std::max(scene.bounds.chord(ray.origin, ray.direction).y, 0.f);
}

}  // namespace

/// What a surface means to a path that meets it.
struct Path::Boundary {
    bool real = true;  // if not, the path goes straight on
    float eta = 1;
    bool disperses = false;
};

[[gnu::always_inline]] inline Path::Boundary Path::meet(const Finish& finish, uint32_t instance, bool entering,
                                                        const Nesting& nesting) const {
    if (finish.interior == 0) return {};
    const std::vector<Interior>& interiors = scene_->surfaces.interiors;
    const uint32_t outside = nesting.outside_of({finish.interior, instance}, entering, interiors);
    const Interior &inner = interiors[finish.interior], &outer = interiors[outside];
    if (finish.material->invisible || (outside != 0 && outer.priority > inner.priority)) return {.real = false};
    return {true, inner.ior_at(wavelength_) / outer.ior_at(wavelength_), inner.abbe > 0 || outer.abbe > 0};
}

bool Path::advance(Sampler& sampler, Vertex& vertex, bool stop_in_media) {
    vertex.wo = -ray.direction;
    vertex.distance = 0;
    for (int i = 0; i < most_crossings; ++i) {
        const bool found = scene_->intersect(ray, vertex.hit);
        if (scene_->features.media) {
            const float length = found ? vertex.hit.t : std::min(end_of_media(*scene_, ray), ray.t_max);
            if (!stop_in_media || is_black(medium_in(nesting_).scattering) || is_black(throughput))
                throughput *= attenuation(nesting_, ray, length);
            else if (scatter_in_medium(length, sampler, vertex))
                return true;
        }
        if (!found) return false;
        vertex.distance += vertex.hit.t;
        beam_.width = beam_.width_at(vertex.hit.t);
        vertex.point = scene_->surfaces.world.surface(ray, vertex.hit);
        if (shade(sampler, vertex)) return true;
        if (scene_->surfaces.finish(vertex.hit.instance, vertex.hit.primitive).material->counts_as_bounce) {
            if (bounces_left() == 0) break;
            ++counted_crossings_;
        }
        const float remaining = ray.t_max - vertex.hit.t;
        ray = vertex.point.ray_toward(ray.direction);
        ray.t_max = remaining;
    }
    throughput = Rgb(0);
    return false;
}

/// Returns false if the path passes through.
[[gnu::always_inline]] inline bool Path::shade(Sampler& sampler, Vertex& vertex) {
    static const TexturePoint nowhere;
    const Finish& finish = scene_->surfaces.finish(vertex.hit.instance, vertex.hit.primitive);
    std::optional<TexturePoint> looked_up;
    if (finish.textured)
        looked_up = scene_->surfaces.texture_point(vertex.hit, vertex.point, ray.direction, beam_.width);
    const TexturePoint& at = looked_up ? *looked_up : nowhere;

    const Material& whole = *finish.material;
    if (finish.cut_out && sampler.aside() >= whole.opacity.scalar(at)) return false;
    const bool front = dot(vertex.wo, vertex.point.normal) > 0;
    const Boundary boundary = meet(finish, vertex.hit.instance, front, nesting_);
    if (!boundary.real) {
        nesting_.cross({finish.interior, vertex.hit.instance}, front);
        return false;
    }
    dispersed |= boundary.disperses;

    vertex.finish = &finish;
    vertex.emitted = finish.emits && (front || whole.emits_from_back) ? finish.emission.colour(at) : Rgb(0);
    const Material& material = whole.mixed ? whole.choose(at, sampler.aside(), front) : whole;
    Vec3 normal = vertex.point.shading_normal;
    if (const Material& bumpy = material.perturbs_normals() ? material : whole; bumpy.perturbs_normals())
        if (const Vec3 perturbed = bumpy.perturbed_normal(at, normal); dot(perturbed, vertex.point.normal) > 0)
            normal = perturbed;
    vertex.bsdf.place(vertex.point.normal, normal, vertex.wo, transport_);
    if (material.anisotropic) vertex.bsdf.align(at.dp_du);
    vertex.bsdf.scattering.eta = 1;
    material.scatter(at, boundary.eta, vertex.bsdf.scattering);
    return true;
}

/// Weighs the throughput by the medium up to `length`, or up to a point before it where the path scatters.
bool Path::scatter_in_medium(float length, Sampler& sampler, Vertex& vertex) {
    const Interior& medium = medium_in(nesting_);
    const Rgb extinction = medium.absorption + medium.scattering;
    // The distance follows one channel, picked by what the path still carries; the density is that of the mixture.
    const Rgb share = throughput / (3 * mean(throughput));
    const Sample4 u = sampler.next();
    const int channel = u.xy.y < share.x ? 0 : u.xy.y < share.x + share.y ? 1 : 2;
    const float free_path = extinction[channel] > 0 ? -std::log1p(-u.xy.x) / extinction[channel] : infinity;
    const bool scatters = free_path < length;
    const Rgb surviving = exp_of_negative(extinction * std::min(free_path, length));
    const float pdf = dot(share, scatters ? Rgb(surviving * extinction) : surviving);
    throughput *= pdf > 0 ? Rgb((scatters ? Rgb(surviving * medium.scattering) : surviving) / pdf) : Rgb(0);
    if (!scatters) return false;

    vertex.distance += free_path;
    beam_.width = beam_.width_at(free_path);
    vertex.point = {{.position = ray.at(free_path), .time = ray.time}, Vec3(0)};
    vertex.finish = nullptr;
    vertex.emitted = Rgb(0);
    vertex.bsdf.place_in_medium(vertex.wo);
    vertex.bsdf.scattering.set(HenyeyGreenstein{medium.anisotropy});
    return true;
}

Nesting Path::nesting_toward(const Vertex& vertex, const Vec3& direction) const {
    Nesting nesting = nesting_;
    const float from = dot(vertex.wo, vertex.point.normal);
    if (vertex.finish && vertex.finish->interior != 0 && vertex.bsdf.lobes().transmits &&
        from * dot(direction, vertex.point.normal) < 0)
        nesting.cross({vertex.finish->interior, vertex.hit.instance}, from > 0);
    return nesting;
}

void Path::scatter(const Vertex& vertex, const BsdfSample& sample) {
    throughput *= sample.weight;
    ++bounces;
    surface_bounces_ += vertex.on_surface();
    if (vertex.finish && vertex.finish->interior != 0) nesting_ = nesting_toward(vertex, sample.direction);
    if (transport_ == Transport::radiance) eta2_ *= square(sample.eta);
    if (!sample.specular()) beam_ = {};
    ray = vertex.point.ray_toward(sample.direction);
    if (const SkyMap* sky = scene_->lights.sky_map(); sky && transport_ == Transport::radiance)
        sky->expect(ray.direction);
}

bool Path::survives(float u, float spared_above) {
    // A path that loses nothing, between mirrors or in a white medium, must still end.
    const float ceiling = surface_bounces_ > 64 ? 0.95f : bounces > 256 ? 0.998f : 1;
    const float chance = std::min(strength() / spared_above, ceiling);
    if (chance == 1) return true;
    if (!(u < chance)) return false;
    throughput /= chance;
    return true;
}

/// Over the ray up to `t`.
Rgb Path::attenuation(const Nesting& nesting, const Ray& along, float t) const {
    const Interior& medium = medium_in(nesting);
    const Rgb extinction = medium.absorption + medium.scattering;
    if (is_black(extinction)) return Rgb(1);
    return exp_of_negative(extinction * (t < infinity ? t * along.direction.length() : end_of_media(*scene_, along)));
}

Rgb Path::transmittance(const Vertex& vertex, const Ray& shadow_ray, const Anchor* target, uint32_t beyond) const {
    if (scene_->occluded(shadow_ray))
        return scene_->features.see_through ? step_through_surfaces(vertex, shadow_ray, target, beyond + 1, nullptr)
                                            : Rgb(0);
    if (!scene_->features.media) return Rgb(1);
    return attenuation(nesting_toward(vertex, shadow_ray.direction), shadow_ray, shadow_ray.t_max);
}

Rgb Path::transmittance_through_glass(const Vertex& vertex, const Ray& shadow_ray, const Anchor* target,
                                      bool& crossed_glass) const {
    crossed_glass = false;
    if (!scene_->features.specular) return transmittance(vertex, shadow_ray, target);
    return step_through_surfaces(vertex, shadow_ray, target, 1, &crossed_glass);
}

/// Glass blocks the ray unless `crossed_glass` is given.
Rgb Path::step_through_surfaces(const Vertex& vertex, Ray shadow_ray, const Anchor* target, uint32_t bounces_used,
                                bool* crossed_glass) const {
    const Surfaces& surfaces = scene_->surfaces;
    const Vec3 direction = shadow_ray.direction.normalized();
    Nesting nesting = nesting_toward(vertex, direction);
    Rgb passing(1);
    for (int i = 0; i < most_crossings && !is_black(passing); ++i) {
        Hit hit;
        if (!scene_->intersect(shadow_ray, hit)) return passing * attenuation(nesting, shadow_ray, shadow_ray.t_max);
        const Finish& finish = surfaces.finish(hit.instance, hit.primitive);
        const Material& material = *finish.material;
        const bool clear = crossed_glass && material.lobes.specular && material.lobes.transmits;
        if (!finish.cut_out && finish.interior == 0 && !clear) break;
        if (material.counts_as_bounce && ++bounces_used > bounces_left()) break;

        const SurfacePoint point = surfaces.world.surface(shadow_ray, hit);
        const TexturePoint at = finish.textured ? surfaces.texture_point(hit, point) : TexturePoint();
        const float opacity = finish.cut_out ? std::clamp(material.opacity.scalar(at), 0.f, 1.f) : 1;
        const float cosine = dot(direction, point.normal);
        const Boundary boundary = meet(finish, hit.instance, cosine < 0, nesting);
        Rgb through(boundary.real ? 0 : 1);
        if (boundary.real && clear) {
            // The ray is not bent, so it meets both faces of a pane at the angle that it has in the thinner medium.
            Scattering glass;
            material.choose(at, 0.5f, cosine < 0).scatter(at, std::max(boundary.eta, 1 / boundary.eta), glass);
            through = glass.specular({safe_sqrt(1 - square(cosine)), 0, std::abs(cosine)})[1].weight;
            *crossed_glass = true;
        }
        passing *= attenuation(nesting, shadow_ray, hit.t) * (Rgb(1 - opacity) + through * opacity);
        if (finish.interior != 0 && !is_black(through)) nesting.cross({finish.interior, hit.instance}, cosine < 0);
        shadow_ray = target ? point.ray_to(*target) : point.ray_toward(direction);
    }
    return Rgb(0);
}

}  // namespace kaustik
