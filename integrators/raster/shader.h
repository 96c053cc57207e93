#pragma once

#include "integrators/raster/lamps.h"

namespace kaustik::raster {

/// Where light is computed: once for a triangle, at its corners (Gouraud 1971), or at each pixel (Phong 1975).
enum class Shading { flat, gouraud, phong };

/// What one instance reflects: the scene from its middle.
struct Probe {
    CubeMap sharp;
    BlurredCubeMap blurred;  // without the lamps, whose highlights are computed
};

/// All that the colour of a pixel depends on, beside its triangles.
struct Lighting {
    const Stage& stage;
    const Sky& sky;
    std::vector<Lamp> lamps;
    std::map<uint32_t, Probe> probes;  // by instance
    Shading shading;
    bool parallax;
    bool reflects;       // if not, only emitters show
    float u_mix = 0.5f;  // picks the part of a mixed material
};

/// The colours of a tile: its see-through layers from the front, then what is opaque, or else the sky. `surfaces` gets
/// what each pixel first meets, unless it is null. `with_lamps` shows emitters and suns.
std::vector<Rgb> shade_tile(const Lighting& lighting, const TriangleFrame& frame, const Window& tile,
                            const Fragments& fragments, std::vector<FirstSurface>* surfaces = nullptr,
                            bool with_lamps = true);

}  // namespace kaustik::raster
