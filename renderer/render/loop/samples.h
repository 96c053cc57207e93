#pragma once

#include <span>

#include "renderer/render/film/film.h"
#include "renderer/render/transport/path.h"

namespace kaustik {

class PixelSampler;
class Splats;

/// One sample of one pixel.
struct PixelSample {
    size_t pixel;    // in the whole frame, row by row
    uint32_t index;  // among the pixel's samples
    Path path;       // from the camera, not yet advanced
    Sampler sampler;
    float filter_weight;  // applied by the film
    float skipped = 0;    // between the lens and the start of the path
};

/// One sample of every pixel.
struct Pass {
    uint32_t sample;
    Moment moment;   // shared by all its paths
    Splats* splats;  // for an integrator that `splats`
};

/// A sample that the loop asks for. The pixel is counted in the whole frame.
struct SampleRequest {
    int x, y;
    uint32_t index;  // among the pixel's samples
};

struct SampleResult {
    Rgb radiance{0};
    float filter_weight = 1;
    // Only if the batch needs geometry.
    FirstSurface surface;
    uint32_t object = 0;  // what the middle of the pixel shows
};

/// Samples of one tile, pixel by pixel and row by row. No result may depend on what else is in its batch.
struct SampleBatch {
    Window tile;
    std::span<const SampleRequest> requests;
    const PixelSampler& camera;  // turns a request into a path
    const Pass* pass;            // null for an integrator that has none
    bool needs_geometry;
};

}  // namespace kaustik
