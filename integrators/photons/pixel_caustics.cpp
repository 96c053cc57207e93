#include "integrators/photons/pixel_caustics.h"

#include "accel/parallel.h"

namespace kaustik {

PixelCaustics::PixelCaustics(const IntegratorContext& context, const PhotonMap& map, uint32_t max_bounces,
                             const Control& control)
    : window_(context.settings.film.window), estimates_(window_.pixel_count()) {
    const PixelSampler pixels(context.scene, context.settings);
    parallel_for(size_t(window_.height), [&](size_t row) {
        if (control.should_stop()) return;
        const int y = window_.top + int(row);
        for (int x = window_.left; x < window_.left + window_.width; ++x) {
            const std::optional<Glimpse> seen = Glimpse::through(pixels, x, y, max_bounces);
            if (!seen) continue;
            const PhotonReflector white(seen->vertex);
            const uint32_t bounces_left = max_bounces - seen->path.bounces;
            const PhotonMap::Lasting estimate = map.lasting_estimate(
                context.scene, GatherSite::at(seen->vertex),
                [&](const Photon& photon) { return photon.bounces < bounces_left ? white(photon) : Rgb(0); });
            estimates_[window_.index(x, y)] = {{seen->path, seen->vertex}, estimate.value, square(estimate.radius / 2)};
        }
    });
}

std::optional<Rgb> PixelCaustics::at(int x, int y, const Place& place) const {
    if (estimates_.empty()) return {};
    const Estimate& estimate = estimates_[window_.index(x, y)];
    if (place.bounces != estimate.place.bounces || dot(place.normal, estimate.place.normal) < 0.98f ||
        (place.position - estimate.place.position).length2() > estimate.reach2)
        return {};
    return estimate.radiance;
}

}  // namespace kaustik
