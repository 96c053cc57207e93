#include "integrators/photons/glimpse.h"

#include "materials/optics/lambert.h"

namespace kaustik {

std::optional<Glimpse> Glimpse::through(const PixelSampler& pixels, int x, int y, uint32_t max_bounces) {
    constexpr uint32_t deepest = 8;
    Sampler sampler({}, Stream::layers, uint64_t(y) << 32 | uint32_t(x), 0);
    Path path = pixels.central_path(x, y);
    path.max_depth = max_bounces;
    Vertex vertex;
    while (path.bounces < deepest && path.advance_to_surface(sampler, vertex) && path.bounces_left() > 0) {
        if (is_lambertian(vertex) && !vertex.has_relief()) {
            path.throughput = Rgb(1);
            vertex.bsdf.scattering.set(Lambert{Rgb(1)});
            return Glimpse{path, vertex};
        }
        if (is_matte(vertex)) break;
        const SpecularPair pair = vertex.bsdf.specular();
        const BsdfSample& stronger = pair[mean(pair[1].weight) > mean(pair[0].weight)];
        if (stronger.failed()) break;
        path.scatter(vertex, stronger);
    }
    return {};
}

}  // namespace kaustik
