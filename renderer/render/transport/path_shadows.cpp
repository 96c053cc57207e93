#include "renderer/render/transport/path_boundaries.h"

namespace kaustik {

Rgb Path::transmittance(const Vertex& vertex, const Ray& shadow_ray, const Anchor* target, uint32_t beyond) const {
    if (scene_->occluded(shadow_ray))
        return scene_->features.see_through
                   ? step_through_surfaces(nesting_toward(vertex, shadow_ray.direction), shadow_ray,
                                           first_hit(shadow_ray), target, beyond + 1, nullptr)
                   : Rgb(0);
    if (!scene_->features.media) return Rgb(1);
    return attenuation(nesting_toward(vertex, shadow_ray.direction), shadow_ray, shadow_ray.t_max);
}

Rgb Path::transmittance_past(const Hit& hit, bool* crossed_glass) const {
    const Anchor end{.position = ray.at(1), .time = ray.time};  // which is clear of the light already
    return step_through_surfaces(nesting_, ray, hit, ray.t_max < infinity ? &end : nullptr, 1, crossed_glass);
}

Hit Path::first_hit(const Ray& along) const {
    Hit hit;
    return scene_->intersect(along, hit) ? hit : Hit::none();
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
Rgb Path::step_through_surfaces(Nesting nesting, Ray shadow_ray, Hit hit, const Anchor* target, uint32_t bounces_used,
                                bool* crossed_glass) const {
    const Surfaces& surfaces = scene_->surfaces;
    const Vec3 direction = shadow_ray.direction.normalized();
    Rgb passing(1);
    for (int i = 0; i < most_crossings && !is_black(passing); ++i) {
        if (i > 0) hit = first_hit(shadow_ray);
        if (!hit.exists()) return passing * attenuation(nesting, shadow_ray, shadow_ray.t_max);
        const Finish& finish = surfaces.finish(hit.instance, hit.primitive);
        const Material& material = *finish.material;
        const bool clear = crossed_glass && material.lobes.specular && material.lobes.transmits;
        if (!finish.cut_out && finish.interior == 0 && !clear) break;
        if (material.counts_as_bounce && ++bounces_used > bounces_left()) break;
        passing *= attenuation(nesting, shadow_ray, hit.t);

        Face face = surfaces.face(shadow_ray, hit);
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
