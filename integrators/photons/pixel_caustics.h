#pragma once

#include "integrators/photons/glimpse.h"
#include "integrators/photons/photon_map.h"

namespace kaustik {

/// One estimate from the caustic map for each pixel. An estimate is mostly wider than a pixel, so its samples can
/// share it and need not search the map again.
class PixelCaustics {
public:
    PixelCaustics() = default;
    /// When `control` says stop, the remaining pixels get none.
    PixelCaustics(const IntegratorContext& context, const PhotonMap& map, uint32_t max_bounces, const Control& control);

    /// What a white Lambertian surface reflects; empty if the pixel's estimate is of another place.
    std::optional<Rgb> at(int x, int y, const Place& place) const;

private:
    struct Estimate {
        Place place;
        Rgb radiance{0};
        float radius = 0;

        bool serves(const Place& other, float share_of_radius) const;
    };

    Window window_;
    std::vector<Estimate> estimates_;
};

}  // namespace kaustik
