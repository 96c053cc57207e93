#pragma once

#include "materials/base/colour/spectrum.h"
#include "materials/optics/bsdf.h"
#include "renderer/sampling/sampler.h"
#include "renderer/scene/scene.h"

namespace kaustik {

/// The time and wavelength of a path. Paths that are to be joined must share them.
struct Moment {
    float time = 0;
    float wavelength = 587.6f;  // in nanometres

    /// Draws numbers only for a scene that needs them.
    static Moment sample(const Scene& scene, Sampler& sampler) {
        if (!scene.features.motion && !scene.features.dispersion) return {};
        const Vec2 u = sampler.next().xy;
        return {u.x, sample_wavelength(u.y)};
    }
};

/// A point where a path scatters: on a surface, or in a medium, where the normals are zero.
struct Vertex {
    SurfacePoint point;
    Vec3 wo;               // back along the path
    float distance;        // from the vertex before
    Hit hit;               // on a surface
    const Finish* finish;  // null in a medium
    Rgb emitted;           // toward wo
    Bsdf bsdf;

    bool on_surface() const { return finish != nullptr; }

    /// Whether a normal map or bump map has tilted its normal.
    bool has_relief() const { return finish && bsdf.shading_normal() != point.shading_normal; }

    /// What turns a density per solid angle into one per area; 1 in a medium.
    float cosine(const Vec3& direction) const { return finish ? std::abs(dot(direction, point.normal)) : 1; }

    /// The shading normal on the side of wo.
    Vec3 facing_normal() const { return dot(wo, point.normal) < 0 ? -bsdf.shading_normal() : bsdf.shading_normal(); }

    Receiver receiver() const {
        return {point.position, !finish || bsdf.lobes().transmits ? Vec3(0) : facing_normal(), point.time};
    }
};

/// By default a path is spared until it has lost most of its strength: ending it sooner adds more noise than it saves
/// time.
inline constexpr float usually_spared_above = 0.25f;

/// Of Russian roulette, for a path of this `Path::strength`.
template <class Real>
Real chance_to_survive(const Real& strength, const Same<Real>& spared_above, const IntOf<Real>& bounces,
                       const IntOf<Real>& surface_bounces) {
    // A path that loses nothing, between mirrors or in a white medium, must still end.
    return min(strength / spared_above,
               select(surface_bounces > 64, Real(0.95f), select(bounces > 256, Real(0.998f), 1)));
}

/// Follows light through a scene, from the camera or from a light. It deals with all that lies between two vertices
/// (cut-outs, flush faces, media, nested dielectrics) and with textures, so that integrators see only vertices and
/// BSDFs.
class Path {
public:
    /// The ray's direction is of unit length.
    Path(const Scene& scene, const Ray& first_ray, Nesting nesting, float wavelength, Transport transport,
         const Beam& beam = {})
        : ray(first_ray),
          scene_(&scene),
          nesting_(std::move(nesting)),
          beam_(beam),
          wavelength_(wavelength),
          transport_(transport) {}

    static Path from_camera(const Scene& scene, const CameraRay& view, float wavelength) {
        Ray ray = view.ray;
        Nesting nesting = scene.start_from_camera(ray);
        return {scene, ray, std::move(nesting), wavelength, Transport::radiance, view.beam};
    }

    static Path from_light(const Scene& scene, const Light& light, const EmissionSample& start, float wavelength) {
        const Ray ray = start.point.ray_toward(start.direction);
        return {scene, ray, scene.around(light, ray), wavelength, Transport::power};
    }

    /// Finds the next vertex along the ray. Returns false if the path leaves the scene.
    bool advance(Sampler& sampler, Vertex& vertex) { return advance(sampler, vertex, true); }
    /// The same, for a ray that has been traced already.
    bool advance_from(const Hit& hit, Sampler& sampler, Vertex& vertex, bool stop_in_media) {
        vertex.hit = hit;
        return advance(sampler, vertex, stop_in_media, hit.exists());
    }
    /// The same, but false too if the path has no bounce left for that vertex.
    bool advance_to_bounce(Sampler& sampler, Vertex& vertex) {
        return bounces_left() > 0 && advance(sampler, vertex) && bounces_left() > 0;
    }
    /// Like `advance`, but media only dim the path, as if what they scatter were lost.
    bool advance_to_surface(Sampler& sampler, Vertex& vertex) { return advance(sampler, vertex, false); }

    /// Leaves the latest vertex in a direction drawn from its BSDF.
    void scatter(const Vertex& vertex, const BsdfSample& sample);

    /// The largest share of what lies ahead that the path can still bring back.
    float strength() const { return max_component(throughput) * eta2_; }
    /// Russian roulette with the number `u`. Returns false if the path ends.
    bool survives(float u, float spared_above = usually_spared_above);

    /// The share of light that gets from the latest vertex to a point, or along a direction to infinity.
    /// The vertex counts as a bounce, and so do `beyond` more on the target's side. Past `max_depth`, it is black.
    Rgb transmittance(const Vertex& vertex, const Anchor& target, uint32_t beyond = 0) const {
        return transmittance(vertex, vertex.point.ray_to(target), &target, beyond);
    }
    Rgb transmittance(const Vertex& vertex, const Ray& shadow_ray, const Anchor* target, uint32_t beyond = 0) const;
    /// The same for the path's own ray, taken as a shadow ray whose `hit` has been found. With `crossed_glass`, it goes
    /// straight on through clear glass, dimmed, and says there whether it did.
    Rgb transmittance_past(const Hit& hit, bool* crossed_glass = nullptr) const;

    /// What the path would be inside if it left the latest vertex in a direction.
    Nesting nesting_toward(const Vertex& vertex, const Vec3& direction) const;
    const Nesting& nesting() const { return nesting_; }

    /// What the path carries, in colour. For a path that is joined to another, see `joint_tint`.
    Rgb weight() const { return dispersed ? Rgb(throughput * wavelength_tint(wavelength_)) : throughput; }
    /// The colour of the wavelength, which counts once if either of two joined paths is dispersed.
    Rgb joint_tint(bool other_dispersed) const {
        return dispersed || other_dispersed ? wavelength_tint(wavelength_) : Rgb(1);
    }

    /// What counts against `max_depth`: its bounces, and its crossings of surfaces that count as one.
    uint32_t depth() const { return bounces + counted_crossings; }
    uint32_t bounces_left() const { return max_depth - std::min(depth(), max_depth); }

    const Scene& scene() const { return *scene_; }
    /// Of a pixel's beam at the latest vertex; 0 once the path has scattered diffusely.
    float beam_width() const { return beam_.width; }

    Ray ray;
    Rgb throughput{1};
    uint32_t bounces = 0, counted_crossings = 0;
    uint32_t max_depth = UINT32_MAX;  // the integrator's "max_bounces"
    bool dispersed = false;           // it has met a surface whose index depends on the wavelength

private:
    struct Boundary;
    /// `outside` is the interior before the front side.
    Boundary meet(const Finish& finish, uint32_t outside) const;
    Boundary meet_alone(const Finish& finish, uint32_t instance, bool entering, const Nesting& nesting) const;
    Boundary meet_in_stack(const Face& face, bool entering, std::span<const Face> stack, const Nesting& before,
                           const Nesting& after) const;
    void pass_through_hole(const Finish& finish, uint32_t instance, bool entering, Nesting& nesting) const;

    bool advance(Sampler& sampler, Vertex& vertex, bool stop_in_media) {
        return advance(sampler, vertex, stop_in_media, scene_->intersect(ray, vertex.hit));
    }
    /// `found` says whether `vertex` holds a hit of the ray.
    bool advance(Sampler& sampler, Vertex& vertex, bool stop_in_media, bool found);
    bool stops_at_face(Sampler& sampler, Vertex& vertex);
    bool stops_at_stack(std::span<const Face> stack, Sampler& sampler, Vertex& vertex);
    template <class Meet>
    bool shade(const Finish& finish, Sampler& sampler, Vertex& vertex, const Meet& boundary_met);
    /// From where to where a ray with a direction of unit length runs in its medium, up to `length`.
    Vec2 span_in_medium(const Interior& medium, const Ray& along, float length) const;
    bool scatter_in_medium(float length, Sampler& sampler, Vertex& vertex);
    const Interior& medium_in(const Nesting& nesting) const {
        return scene_->surfaces.interiors[nesting.current(scene_->surfaces.interiors)];
    }
    Rgb attenuation(const Nesting& nesting, const Ray& along, float t) const;
    /// The share of light that goes straight on through one face.
    Rgb clearness(const Face& face, const Boundary& boundary, const Vec3& direction, bool* crossed_glass,
                  float& hole) const;
    Hit first_hit(const Ray& along) const;
    Rgb step_through_surfaces(Nesting nesting, Ray shadow_ray, Hit hit, const Anchor* target, uint32_t bounces_used,
                              bool* crossed_glass) const;

    const Scene* scene_;
    Nesting nesting_;
    std::optional<Nesting> beyond_stack_;  // if the latest vertex is on flush faces
    Beam beam_;
    float wavelength_;
    float eta2_ = 1;  // undoes the scaling of radiance by the index, which should not sway the roulette
    uint32_t surface_bounces_ = 0;
    Transport transport_;
};

}  // namespace kaustik
