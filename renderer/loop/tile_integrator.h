#pragma once

#include "renderer/film/film.h"
#include "renderer/loop/integrator.h"

namespace kaustik {

/// One sample of each pixel of a tile, row by row.
struct PaintedTile {
    std::vector<Rgb> radiance;
    float filter_weight = 1;
    // Only if the film needs geometry.
    std::vector<FirstSurface> surfaces;
    std::vector<uint32_t> objects;
};

/// An integrator that makes a whole tile at once, and sends no paths from the camera. A pixel must still not depend on
/// the tile or the window that it lies in.
class TileIntegrator : public Integrator {
public:
    /// Tiles start at the corner of the film's window.
    static constexpr int tile_side = 64;

    TileIntegrator() { has_passes = true; }

    /// For the pass that was begun last. Called from many threads at once.
    virtual PaintedTile paint(const Window& tile) const = 0;

    Rgb radiance(PixelSample&) const final { throw std::logic_error("this integrator paints whole tiles"); }
};

}  // namespace kaustik
