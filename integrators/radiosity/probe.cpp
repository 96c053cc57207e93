#include "integrators/radiosity/probe.h"

#include "materials/optics/lambert.h"

namespace kaustik::radiosity {

Rgb glossy_share(const Vertex& vertex, const Vec3& direction) {
    const Lobes lobes = vertex.bsdf.lobes();
    if (!lobes.diffuse) return Rgb(1);
    const float cosine = dot(direction, vertex.facing_normal());
    if (cosine <= 0) return Rgb(lobes.transmits ? 1 : 0);
    if (!lobes.glossy) return Rgb(0);
    const Rgb whole = vertex.bsdf.eval(direction).value, diffuse = diffuse_albedo(vertex) * (cosine * inv_pi);
    Rgb share(0);
    for (int i = 0; i < 3; ++i)
        if (whole[i] > diffuse[i]) share[i] = 1 - diffuse[i] / whole[i];
    return share;
}

BsdfSample pass_on(Path& path, const Vertex& vertex, Sampler& sampler) {
    const Sample4 u = sampler.next();
    BsdfSample bounce = vertex.bsdf.sample(u.xy, u.w);
    if (!bounce.failed() && !bounce.specular()) bounce.weight *= glossy_share(vertex, bounce.direction);
    if (bounce.failed()) return {};
    path.scatter(vertex, bounce);
    return path.survives(u.z) ? bounce : BsdfSample();
}

Probe::Probe(const ElementMesh& mesh, const Spot& spot, int side)
    : Probe(mesh.scene(), cleared(mesh.scene(), mesh.point(spot), side), side) {}

Probe::Probe(const Scene& scene, const ElementMesh::Point& point, int side)
    : path_(scene, {point.surface.position, point.surface.normal, infinity, solved_time},
            scene.surroundings.at(point.surface.lifted_toward(point.surface.normal * (side == 0 ? 1.f : -1.f)),
                                  solved_time, voting_directions),
            Moment().wavelength, Transport::radiance) {
    vertex_.point = point.surface;
    vertex_.hit = point.hit;
    vertex_.finish = &scene.surfaces.finish(point.hit.instance, point.hit.primitive);
    vertex_.wo = side == 0 ? point.surface.normal : -point.surface.normal;
    vertex_.bsdf.place(point.surface.normal, point.surface.shading_normal, vertex_.wo, Transport::radiance);
    vertex_.bsdf.scattering.set(Lambert{Rgb(1)});
}

Probe::Probe(const Path& path, const Vertex& vertex) : path_(path), vertex_(vertex) {
    path_.throughput = Rgb(1);
    vertex_.bsdf.scattering.set(Lambert{Rgb(1)});
}

ElementMesh::Point Probe::cleared(const Scene& scene, ElementMesh::Point point, int side) {
    scene.flush.uncover(point.hit, point.surface, side == 0 ? point.surface.normal : -point.surface.normal);
    return point;
}

BsdfSample Probe::leave(Path& path, Sampler& sampler) const {
    BsdfSample bounce = vertex_.bsdf.sample(sampler.next().xy, 0);
    path.scatter(vertex_, bounce);
    return bounce;
}

Rgb Probe::direct(Sampler& sampler, bool both_ways) const {
    const Scene& scene = path_.scene();
    if (!both_ways) {
        const DirectSample sample = sample_direct(scene, vertex_, sampler.next());
        return sample.light ? Rgb(sample.value * sample.transmittance(path_, vertex_) * pi) : Rgb(0);
    }
    const Rgb sampled = direct_light(path_, vertex_, sampler.next());
    Path path = path_;
    const BsdfSample bounce = leave(path, sampler);
    if (bounce.failed()) return sampled * pi;
    Emitters emitters;
    emitters.leave(vertex_, bounce);
    Vertex met;
    const Rgb found =
        path.advance_to_surface(sampler, met) ? emitters.at(scene, met) : emitters.beyond(scene, bounce.direction);
    return (sampled + found * path.throughput) * pi;
}

bool Probe::finds_large_light(Sampler& sampler) const {
    const DirectSample sample = sample_direct(path_.scene(), vertex_, sampler.next());
    return sample.light && sample.bsdf_pdf > sample.light_pdf / 4;
}

Rgb Probe::albedo() const {
    constexpr int choices = 8;
    const Finish& finish = *vertex_.finish;
    const TexturePoint at =
        finish.textured ? path_.scene().surfaces.texture_point(vertex_.hit, vertex_.point) : TexturePoint();
    const int count = finish.material->mixed ? choices : 1;
    Rgb sum(0);
    for (int i = 0; i < count; ++i) {
        const Material& material =
            finish.material->choose(at, (float(i) + 0.5f) / float(count), dot(vertex_.wo, vertex_.point.normal) > 0);
        Scattering scattering;
        material.scatter(at, material.interior ? material.interior->ior_at(Moment().wavelength) : 1, scattering);
        sum += scattering.albedo().diffuse;
    }
    return sum / float(count);
}

}  // namespace kaustik::radiosity
