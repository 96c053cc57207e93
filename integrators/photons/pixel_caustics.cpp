#include "integrators/photons/pixel_caustics.h"

#include "accel/machine/parallel.h"

namespace kaustik {

PixelCaustics::PixelCaustics(const IntegratorContext& context, const PhotonMap& map, uint32_t max_bounces,
                             const Control& control)
    : window_(context.settings.film.window), estimates_(window_.pixel_count()) {
    const PixelSampler pixels(context.scene, context.settings);
    const auto estimate_of = [&](const Glimpse& seen) {
        const PhotonReflector white(seen.vertex);
        const uint32_t bounces_left = seen.path.bounces_left();
        const PhotonMap::Lasting estimate = map.lasting_estimate(
            context.scene, GatherSite::at(seen.vertex),
            [&](const Photon& photon) { return photon.depth < bounces_left ? white(photon) : Rgb(0); });
        return Estimate{{seen.path, seen.vertex}, estimate.value, estimate.radius};
    };
    // In each block of 2×2 pixels of the frame, an estimate that is many pixels wide serves all.
    const FilmSettings& film = context.settings.film;
    const int first_row = window_.top / 2, rows = (window_.top + window_.height + 1) / 2 - first_row;
    parallel_for(size_t(rows), [&](size_t row) {
        if (control.should_stop()) return;
        for (int left = window_.left / 2 * 2; left < window_.left + window_.width; left += 2) {
            Estimate estimate;
            for (int i = 0; i < 4; ++i) {
                const int x = std::min(left + i % 2, film.width - 1),
                          y = std::min(2 * (first_row + int(row)) + i / 2, film.height - 1);
                const std::optional<Glimpse> seen = Glimpse::through(pixels, x, y, max_bounces);
                if (seen && !estimate.serves({seen->path, seen->vertex}, 0.2f)) estimate = estimate_of(*seen);
                if (window_.contains(x, y)) estimates_[window_.index(x, y)] = estimate;
            }
        }
    });
}

bool PixelCaustics::Estimate::serves(const Place& other, float share_of_radius) const {
    return other.bounces == place.bounces && dot(other.normal, place.normal) > 0.98f &&
           (other.position - place.position).length2() < square(share_of_radius * radius);
}

std::optional<Rgb> PixelCaustics::at(int x, int y, const Place& place) const {
    if (estimates_.empty()) return {};
    const Estimate& estimate = estimates_[window_.index(x, y)];
    return estimate.serves(place, 0.5f) ? std::optional(estimate.radiance) : std::nullopt;
}

}  // namespace kaustik
