#pragma once

#include <span>

#include "integrators/radiosity/element_mesh.h"

namespace kaustik::radiosity {

/// Irradiance at a node, as rays found it.
struct Reading {
    Rgb value{0};
    float error = 0;  // the standard error of the mean of its channels
};

/// A node's share of the rays that one of full size gets, from 1/32 to 1. Small nodes make up for it by pooling.
float ray_share(const MeshVertex& vertex, float area);

/// What comes straight from the lights.
Reading measure_direct(const ElementMesh& mesh, uint32_t node, float share, const Settings& settings);

/// What comes from other diffuse surfaces, given their `irradiance` on the mesh's first `element_count` elements.
Reading measure_reflected(const ElementMesh& mesh, uint32_t node, float share, const Settings& settings,
                          std::span<const Rgb> irradiance, size_t element_count);

/// The ambient term (Cohen et al. 1988): a guess at the even irradiance that light yet to be shot will add.
struct Ambient {
    /// From a few thousand rays.
    static Ambient estimate(const ElementMesh& mesh, const Settings& settings);

    Rgb from(const Rgb& mean_unshot) const { return mean_unshot * gain; }

    Rgb gain{0};         // ρ + ρ² + ..., where ρ is the share of the light that a bounce returns to the surfaces
    Rgb mean_direct{0};  // all of which is unshot at first
};

}  // namespace kaustik::radiosity
