#pragma once

#include <span>

#include "materials/base/image/image.h"
#include "renderer/render/film/film_settings.h"

namespace kaustik {

/// What a camera ray first meets, for the extra layers.
struct FirstSurface {
    bool found = false;
    Rgb albedo{0};
    Vec3 normal{0}, position{0};
    float depth = 0;
};

/// Running sums for each pixel of the window. Each pixel takes its samples in order, from one thread at a time, so the
/// sums do not depend on how the work was divided.
class Film {
public:
    explicit Film(FilmSettings settings);

    const FilmSettings& settings() const { return settings_; }

    /// Adds a sample: what its camera ray found, and what paths from the lights left on the pixel in the same pass.
    /// Returns false if it was not finite, and so counted as black.
    bool add(size_t pixel, Rgb radiance, float filter_weight, const Rgb& splats);
    /// Only if the settings need geometry. `object` is what the pixel's centre shows.
    void add_geometry(size_t pixel, const FirstSurface& surface, uint32_t object, float filter_weight = 1);

    uint32_t count(size_t pixel) const { return uint32_t(sums_[pixel * stride_]); }
    double mean_count() const;
    uint32_t largest_count() const;
    Rgb colour(size_t pixel) const;
    /// Of the pixel's mean, were its samples independent. Evenly spread ones do better.
    Rgb variance(size_t pixel) const;

    /// R, G and B, with the layers of the settings or the given ones.
    Image image() const { return image(settings_.layers); }
    Image image(std::span<const Layer> layers) const;

    /// All sums, `stride` to a pixel with the count first. Adding those of two films joins their samples.
    std::span<double> sums() { return sums_; }
    std::span<const double> sums() const { return sums_; }
    size_t stride() const { return stride_; }
    /// A stored film may have only so many sums for a pixel. `estimate_last_sum` then completes those of one pixel.
    size_t least_stride() const { return stride_ - size_t(weighs_hits_); }
    void estimate_last_sum(std::span<double> sums) const;

private:
    float alpha(size_t pixel) const;
    void develop(Layer layer, size_t pixel, float*& out) const;

    FilmSettings settings_;
    size_t geometry_offset_;
    bool weighs_hits_;
    size_t stride_;
    std::vector<double> sums_;
};

}  // namespace kaustik
