#include "renderer/render/transport/path.h"

#include "materials/base/colour/colour_math.h"
#include "materials/optics/medium.h"
#include "renderer/render/transport/path_boundaries.h"
#include "renderer/scene/lights/sky_map.h"

namespace kaustik {

/// Returns false if the path passes through. `boundary_met` is asked unless it does so by a hole.
template <class Meet>
[[gnu::always_inline]] inline bool Path::shade(const Finish& finish, Sampler& sampler, Vertex& vertex,
                                               const Meet& boundary_met) {
    static const TexturePoint nowhere;
    std::optional<TexturePoint> looked_up;
    if (finish.textured)
        looked_up = scene_->surfaces.texture_point(vertex.hit, vertex.point, ray.direction, beam_.width);
    const TexturePoint& at = looked_up ? *looked_up : nowhere;

    const Material& whole = *finish.material;
    if (finish.cut_out && sampler.aside() >= whole.opacity.scalar(at)) return false;
    const bool front = dot(vertex.wo, vertex.point.normal) > 0;
    const Boundary boundary = boundary_met(front);
    if (!boundary.real) return false;
    dispersed |= boundary.disperses;

    vertex.finish = &finish;
    vertex.emitted = finish.emits && (front || whole.emits_from_back) ? finish.emission.colour(at) : Rgb(0);
    const Material& material = whole.mixed ? whole.choose(at, sampler.aside(), front) : whole;
    const Vec3& smooth = vertex.point.shading_normal;
    const Material& bumpy = material.perturbs_normals() ? material : whole;
    const Vec3 perturbed = bumpy.perturbs_normals() ? bumpy.perturbed_normal(at, smooth) : Vec3(0);
    const bool has_relief = dot(perturbed, vertex.point.normal) > 0;
    vertex.bsdf.place(vertex.point.normal, has_relief ? perturbed : smooth, vertex.wo, transport_);
    if (has_relief && bumpy.relief_keeps_light) vertex.bsdf.mirror_at(smooth);
    if (material.anisotropic) vertex.bsdf.align(at.dp_du);
    vertex.bsdf.scattering.eta = 1;
    material.scatter(at, boundary.eta, vertex.bsdf.scattering);
    return true;
}

[[gnu::always_inline]] inline bool Path::stops_at_face(Sampler& sampler, Vertex& vertex) {
    const Surfaces& surfaces = scene_->surfaces;
    const uint32_t instance = vertex.hit.instance;
    const Finish& finish = surfaces.finish(instance, vertex.hit.primitive);
    beyond_stack_.reset();
    if (scene_->flush.may_lie_at(instance, vertex.point, vertex.wo)) [[unlikely]]
        if (const auto stack = scene_->flush.stack_at({vertex.hit, vertex.point, &finish}, vertex.wo); !stack.empty())
            return stops_at_stack(stack, sampler, vertex);

    bool is_hole = true;
    const auto boundary_met = [&](bool front) {
        is_hole = false;
        return meet_alone(finish, instance, front, nesting_);
    };
    if (shade(finish, sampler, vertex, boundary_met)) return true;
    const bool entering = dot(vertex.wo, vertex.point.normal) > 0;
    if (is_hole)
        pass_through_hole(finish, instance, entering, nesting_);
    else
        nesting_.cross(Nesting::Entry::of(surfaces, finish, instance), entering);
    return false;
}

bool Path::stops_at_stack(std::span<const Face> stack, Sampler& sampler, Vertex& vertex) {
    Nesting beyond = nesting_;
    beyond.cross(scene_->surfaces, scene_->flush, stack, ray.direction);
    for (const Face& face : stack) {
        vertex.hit = face.hit;
        vertex.point = face.point;
        const auto boundary_met = [&](bool front) { return meet_in_stack(face, front, stack, nesting_, beyond); };
        if (shade(*face.finish, sampler, vertex, boundary_met)) {
            beyond_stack_ = std::move(beyond);
            return true;
        }
    }
    nesting_ = std::move(beyond);
    return false;
}

bool Path::advance(Sampler& sampler, Vertex& vertex, bool stop_in_media, bool found) {
    vertex.wo = -ray.direction;
    vertex.distance = 0;
    for (int i = 0; i < most_crossings; ++i) {
        if (i > 0) found = scene_->intersect(ray, vertex.hit);
        if (scene_->features.media) {
            const float length = found ? vertex.hit.t : ray.t_max;
            if (!stop_in_media || is_black(medium_in(nesting_).scattering) || is_black(throughput))
                throughput *= attenuation(nesting_, ray, length);
            else if (scatter_in_medium(length, sampler, vertex))
                return true;
        }
        if (!found) return false;
        vertex.distance += vertex.hit.t;
        beam_.width = beam_.width_at(vertex.hit.t);
        vertex.point = scene_->surfaces.world.surface(ray, vertex.hit);
        if (stops_at_face(sampler, vertex)) return true;
        if (scene_->surfaces.finish(vertex.hit.instance, vertex.hit.primitive).material->counts_as_bounce) {
            if (bounces_left() == 0) break;
            ++counted_crossings;
        }
        const float remaining = ray.t_max - vertex.hit.t;
        ray = vertex.point.ray_toward(ray.direction);
        ray.t_max = remaining;
    }
    throughput = Rgb(0);
    return false;
}

/// Fog fills the scene's ball. Another medium ends there only for a ray that finds no way out of it.
Vec2 Path::span_in_medium(const Interior& medium, const Ray& along, float length) const {
    const bool is_fog = &medium == scene_->surfaces.interiors.data();
    if (!is_fog && length < infinity) return {0, length};
    const Vec2 chord = scene_->bounds.chord(along.origin, along.direction);
    return {is_fog ? std::clamp(chord.x, 0.f, length) : 0, std::clamp(chord.y, 0.f, length)};
}

/// Weighs the throughput by the medium up to `length`, or up to a point before it where the path scatters.
bool Path::scatter_in_medium(float length, Sampler& sampler, Vertex& vertex) {
    const Interior& medium = medium_in(nesting_);
    const Vec2 span = span_in_medium(medium, ray, length);
    const Rgb extinction = medium.extinction();
    // The distance follows one channel, picked by what the path still carries; the density is that of the mixture.
    const Rgb share = throughput / (3 * mean(throughput));
    const Sample4 u = sampler.next();
    const int channel = u.xy.y < share.x ? 0 : u.xy.y < share.x + share.y ? 1 : 2;
    const float free_path = extinction[channel] > 0 ? -std::log1p(-u.xy.x) / extinction[channel] : infinity;
    const bool scatters = free_path < span.y - span.x;
    const Rgb surviving = exp_of_negative(extinction * std::min(free_path, span.y - span.x));
    const float pdf = dot(share, scatters ? Rgb(surviving * extinction) : surviving);
    throughput *= pdf > 0 ? Rgb((scatters ? Rgb(surviving * medium.scattering) : surviving) / pdf) : Rgb(0);
    if (!scatters) return false;

    const float t = span.x + free_path;
    vertex.distance += t;
    beam_.width = beam_.width_at(t);
    vertex.point = {{.position = ray.at(t), .time = ray.time}, Vec3(0)};
    vertex.finish = nullptr;
    vertex.emitted = Rgb(0);
    vertex.bsdf.place_in_medium(vertex.wo);
    vertex.bsdf.scattering.set(HenyeyGreenstein{medium.anisotropy});
    return true;
}

Nesting Path::nesting_toward(const Vertex& vertex, const Vec3& direction) const {
    const float from = dot(vertex.wo, vertex.point.normal);
    if (!vertex.finish || !vertex.bsdf.lobes().transmits || !(from * dot(direction, vertex.point.normal) < 0))
        return nesting_;
    if (beyond_stack_) return *beyond_stack_;
    Nesting nesting = nesting_;
    if (vertex.finish->interior != 0)
        nesting.cross(Nesting::Entry::of(scene_->surfaces, *vertex.finish, vertex.hit.instance), from > 0);
    return nesting;
}

void Path::scatter(const Vertex& vertex, const BsdfSample& sample) {
    throughput *= sample.weight;
    ++bounces;
    surface_bounces_ += vertex.on_surface();
    if (vertex.finish && (vertex.finish->interior != 0 || beyond_stack_))
        nesting_ = nesting_toward(vertex, sample.direction);
    if (transport_ == Transport::radiance) eta2_ *= square(sample.eta);
    if (!sample.specular()) beam_ = {};
    ray = vertex.point.ray_toward(sample.direction);
    if (const SkyMap* sky = scene_->lights.sky_map(); sky && transport_ == Transport::radiance)
        sky->expect(ray.direction);
}

bool Path::survives(float u, float spared_above) {
    const float chance = chance_to_survive(strength(), spared_above, int(bounces), int(surface_bounces_));
    if (chance == 1) return true;
    if (!(u < chance)) return false;
    throughput /= chance;
    return true;
}

/// Over the ray up to `t`.
Rgb Path::attenuation(const Nesting& nesting, const Ray& along, float t) const {
    const Interior& medium = medium_in(nesting);
    if (!medium.is_murky()) return Rgb(1);
    const float scale = along.direction.length();
    const Vec2 span = span_in_medium(medium, {along.origin, along.direction / scale}, t * scale);
    return exp_of_negative(medium.extinction() * (span.y - span.x));
}

}  // namespace kaustik
