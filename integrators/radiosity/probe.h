#pragma once

#include "integrators/radiosity/element_mesh.h"
#include "renderer/render/transport/direct_light.h"

namespace kaustik::radiosity {

/// The part of a vertex's reflection that the finite elements carry.
inline Rgb diffuse_albedo(const Vertex& vertex) {
    return vertex.bsdf.lobes().diffuse ? vertex.bsdf.scattering.albedo().diffuse : Rgb(0);
}

/// Whether there is more to it than that: what rays must carry.
inline bool passes_light_on(const Lobes& lobes) {
    return lobes.glossy || lobes.specular || lobes.transmits;
}

/// The share of the smooth lobes toward a direction that `diffuse_albedo` does not account for.
Rgb glossy_share(const Vertex& vertex, const Vec3& direction);

/// Sends a path on by the lobes that are not diffuse. Returns the bounce, which has failed if the path ends.
BsdfSample pass_on(Path& path, const Vertex& vertex, Sampler& sampler);

/// Calls `visit(vertex, throughput)` for each diffuse surface that a path meets, directly or by way of mirrors, glass
/// and gloss. Form factors that are traced like this are "extended" (Sillion and Puech 1989).
template <class Visit>
void for_each_diffuse(Path& path, Sampler& sampler, const Visit& visit) {
    Vertex vertex;
    while (path.advance_to_surface(sampler, vertex)) {
        if (vertex.bsdf.lobes().diffuse) visit(vertex, path.throughput);
        if (!passes_light_on(vertex.bsdf.lobes()) || pass_on(path, vertex, sampler).failed()) return;
    }
}

/// Measures the irradiance on one side of a surface point, as a white Lambertian surface there would get it.
class Probe {
public:
    Probe(const ElementMesh& mesh, const Spot& spot, int side);
    /// At a path's latest vertex.
    Probe(const Path& path, const Vertex& vertex);

    /// An estimate of the irradiance straight from the lights, by one shadow ray. With `both_ways` a second ray looks
    /// for them too, and multiple importance sampling weighs the two.
    Rgb direct(Sampler& sampler, bool both_ways) const;
    /// Whether a sample, with no ray traced, falls on a light that fills enough of the sky for `both_ways` to pay.
    bool finds_large_light(Sampler& sampler) const;

    /// A cosine-distributed ray. The share of such rays that reach a patch is the form factor, however close it is.
    template <class Visit>
    void look_around(Sampler& sampler, const Visit& visit) const {
        Path path = path_;
        if (!leave(path, sampler).failed()) for_each_diffuse(path, sampler, visit);
    }

    /// Of the surface itself.
    Rgb albedo() const;

private:
    Probe(const Scene& scene, const ElementMesh::Point& point, int side);
    /// Few, since there are many probes, and they only need it for absorption and refraction.
    static constexpr int voting_directions = 5;

    /// With a clearance that takes rays past any flush faces.
    static ElementMesh::Point cleared(const Scene& scene, ElementMesh::Point point, int side);
    BsdfSample leave(Path& path, Sampler& sampler) const;

    Path path_;
    Vertex vertex_;
};

/// Keeps apart the random numbers of a solve.
enum class Use : uint8_t { direct, pilot, form_factors, gather, caustics, ambient };

inline Sampler solve_sampler(uint64_t seed, Use use, uint64_t sequence, uint32_t index) {
    return {{.seed = seed}, Stream::form_factor, sequence << 8 | uint64_t(use), index};
}

}  // namespace kaustik::radiosity
