#pragma once

#include <functional>

#include "integrators/photons/glimpse.h"

namespace kaustik {

/// Irradiance caching (Ward et al. 1988): the final gather is done with many rays at a few points, and blended between
/// them. The points are laid over the whole frame before any sample is taken, from coarse to fine, so the picture
/// depends neither on threads nor on the order of pixels.
class GatherCache {
public:
    struct Gathered {
        Rgb radiance;    // that a white Lambertian surface reflects
        float distance;  // to what the ray met
    };
    using GatherRay = std::function<Gathered(const Glimpse&, Sampler&)>;

    GatherCache() = default;
    /// `error` is the relative noise of a record. When `control` says stop, it makes do with the levels that it has.
    GatherCache(const IntegratorContext& context, float error, uint32_t max_bounces, const GatherRay& gather_ray,
                const Control& control);

    /// What a white Lambertian surface reflects; empty where no records fit.
    std::optional<Rgb> at(int x, int y, const Path& path, const Vertex& vertex, float u) const;

private:
    /// What a look-up reads of each record.
    struct Record {
        Vec2 pixel;
        float per_radius2;  // in pixels
        float pixel_width;  // on its surface
        Place place;
        Rgb radiance;
        float rays = 0;
        bool abrupt = false;  // the light changes faster here than the finest level can follow
    };

    struct Details {
        Anchor point;
        float variance;                           // of its mean
        float harmonic_distance, least_distance;  // to what surrounds it
        float direct;                             // roughly, what the lights add
    };

    class Builder;

    /// Calls `visit(index, weight)` for the records that fit; a weight is at most 1.
    template <class Visit>
    void for_each_fitting(const Vec2& pixel, const Place& place, const Visit& visit) const;
    void sort_into_tiles();

    std::vector<Record> records_;
    std::vector<Details> details_;
    int tile_side_ = 1, columns_ = 0, rows_ = 0;
    std::vector<std::vector<uint32_t>> tiles_;  // the records that reach into each
};

}  // namespace kaustik
