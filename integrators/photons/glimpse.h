#pragma once

#include "integrators/photons/photon.h"
#include "renderer/render/loop/pixel_sampler.h"

namespace kaustik {

/// The Lambertian surface that the middle of a pixel shows, directly or by the stronger ray at mirrors and glass. It is
/// painted white and its path has lost nothing, so light measured here serves any albedo.
struct Glimpse {
    static std::optional<Glimpse> through(const PixelSampler& pixels, int x, int y, uint32_t max_bounces);

    Path path;
    Vertex vertex;
};

/// Where some light was measured, to tell which other points may share it.
struct Place {
    Place() = default;
    Place(const Path& path, const Vertex& vertex)
        : position(vertex.point.position), normal(vertex.facing_normal()), bounces(path.depth()) {}

    Vec3 position{0}, normal{0};
    uint32_t bounces = UINT32_MAX;  // from the camera
};

}  // namespace kaustik
