#include "renderer/render/transport/path.h"

#include "materials/base/colour/colour_math.h"
#include "materials/optics/medium.h"

namespace kaustik {
namespace {

/// More cut-outs than this in a row count as opaque, so that no ray can go on for ever.
constexpr int most_crossings = 1024;

}  // namespace

/// What a surface means to a path that meets it.
struct Path::Boundary {
    bool real = true;  // if not, the path goes straight on
    float eta = 1;
    bool disperses = false;
};

[[gnu::always_inline]] inline Path::Boundary Path::meet(const Finish& finish, uint32_t outside) const {
    const Interior &inner = scene_->surfaces.interiors[finish.interior], &outer = scene_->surfaces.interiors[outside];
    if (finish.material->invisible || (outside != 0 && outer.priority > inner.priority)) return {.real = false};
    return {true, inner.ior_at(wavelength_) / outer.ior_at(wavelength_), inner.abbe > 0 || outer.abbe > 0};
}

[[gnu::always_inline]] inline Path::Boundary Path::meet_alone(const Finish& finish, uint32_t instance, bool entering,
                                                              const Nesting& nesting) const {
    if (finish.interior == 0) return {};
    const Surfaces& surfaces = scene_->surfaces;
    return meet(finish,
                nesting.outside_of(Nesting::Entry::of(surfaces, finish, instance), entering, surfaces.interiors));
}

Path::Boundary Path::meet_in_stack(const Face& face, bool entering, std::span<const Face> stack, const Nesting& before,
                                   const Nesting& after) const {
    // Faces of one shape that lie back to back are inside it, or bound nothing.
    const auto cancels = [&](const Face& other) {
        return other.hit.instance == face.hit.instance && other.finish == face.finish &&
               dot(other.point.normal, face.point.normal) < 0;
    };
    if (face.finish->interior == 0) return {};
    if (face.finish->material->lobes.transmits && std::any_of(stack.begin(), stack.end(), cancels))
        return {.real = false};
    return entering ? meet_alone(*face.finish, face.hit.instance, true, before)
                    : meet(*face.finish, after.current(scene_->surfaces.interiors));
}

/// A hole leads into a solid as its surface does. But a clear sheet, such as a leaf, has nothing behind it to enter.
void Path::pass_through_hole(const Finish& finish, uint32_t instance, bool entering, Nesting& nesting) const {
    if (finish.interior == 0) return;
    const auto boundary = Nesting::Entry::of(scene_->surfaces, finish, instance);
    if (!entering || boundary.closed || scene_->surfaces.interiors[finish.interior].is_murky())
        nesting.cross(boundary, entering);
}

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

bool Path::advance(Sampler& sampler, Vertex& vertex, bool stop_in_media) {
    vertex.wo = -ray.direction;
    vertex.distance = 0;
    for (int i = 0; i < most_crossings; ++i) {
        const bool found = scene_->intersect(ray, vertex.hit);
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
            ++counted_crossings_;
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
    if (!medium.is_murky()) return Rgb(1);
    const float scale = along.direction.length();
    const Vec2 span = span_in_medium(medium, {along.origin, along.direction / scale}, t * scale);
    return exp_of_negative(medium.extinction() * (span.y - span.x));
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

/// `hole` is set to the share that passes by not meeting the face at all, and the result is of the rest.
Rgb Path::clearness(const Face& face, const Boundary& boundary, const Vec3& direction, bool* crossed_glass,
                    float& hole) const {
    const Material& material = *face.finish->material;
    const TexturePoint at =
        face.finish->textured ? scene_->surfaces.texture_point(face.hit, face.point) : TexturePoint();
    hole = face.finish->cut_out ? 1 - std::clamp(material.opacity.scalar(at), 0.f, 1.f) : 0;
    if (!boundary.real) return Rgb(1);
    if (!crossed_glass || !material.lobes.specular || !material.lobes.transmits) return Rgb(0);
    // The ray is not bent, so it meets both faces of a pane at the angle that it has in the thinner medium.
    const float cosine = dot(direction, face.point.normal);
    Scattering glass;
    material.choose(at, 0.5f, cosine < 0).scatter(at, std::max(boundary.eta, 1 / boundary.eta), glass);
    *crossed_glass = true;
    return glass.specular({safe_sqrt(1 - square(cosine)), 0, std::abs(cosine)})[1].weight;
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
        passing *= attenuation(nesting, shadow_ray, hit.t);

        Face face{hit, surfaces.world.surface(shadow_ray, hit), &finish};
        const auto enters = [&](const Face& one) { return dot(direction, one.point.normal) < 0; };
        float hole = 0;
        if (const std::vector<Face> stack = scene_->flush.stack_at(face, -direction); stack.empty()) {
            const Rgb through = clearness(face, meet_alone(finish, hit.instance, enters(face), nesting), direction,
                                          crossed_glass, hole);
            passing *= Rgb(hole) + through * (1 - hole);
            if (is_black(through))
                pass_through_hole(finish, hit.instance, enters(face), nesting);
            else if (finish.interior != 0)
                nesting.cross(Nesting::Entry::of(surfaces, finish, hit.instance), enters(face));
        } else {
            Nesting beyond = nesting;
            beyond.cross(surfaces, scene_->flush, stack, direction);
            Rgb share(1);  // that gets past the faces from here on
            for (auto one = stack.rbegin(); one != stack.rend(); ++one) {
                const Boundary boundary = meet_in_stack(*one, enters(*one), stack, nesting, beyond);
                const Rgb through = clearness(*one, boundary, direction, crossed_glass, hole);
                if (boundary.real) share = share * hole + through * (1 - hole);
            }
            passing *= share;
            nesting = std::move(beyond);
            face = stack[0];
        }
        shadow_ray = target ? face.point.ray_to(*target) : face.point.ray_toward(direction);
    }
    return Rgb(0);
}

}  // namespace kaustik
