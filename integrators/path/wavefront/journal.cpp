#include "integrators/path/wavefront/journal.h"

namespace kaustik::wavefront {

void Journal::conclude(float light_cost, std::vector<guiding::Observation>& observations) {
    observations.clear();
    if (observations.capacity() < entries_.size()) observations.reserve(2 * entries_.size());  // for later lessons too
    // An entry comes after the one that it descends from.
    for (size_t i = entries_.size() - 1; i > 0; --i) {
        const Entry& entry = entries_[i];
        const Float4* own = &tallies_[kinds * i];
        tallies_[entry.parent] +=
            own[first_light] + own[first_bounce] + own[others] +
            Float4{0, 0, 0, entry.light_samples * light_cost + entry.shadow_rays * guiding::cost::shadow_ray};
        const auto found = [&](Kind kind, float scale) {
            return scale < 0 ? -1 : magnitude(Vec3(own[kind][0], own[kind][1], own[kind][2]) * scale);
        };
        const guiding::Observation seen{.position = entry.position,
                                        .region = uint32_t(entry.region),
                                        .unshadowed = entry.unshadowed,
                                        .shadow_chance = entry.shadow_chance,
                                        .light = found(first_light, entry.light_scale),
                                        .bounce = found(first_bounce, entry.bounce_scale),
                                        .pdf = entry.pdf,
                                        .bounce_cost = uint8_t(std::min(own[first_bounce][3] + 0.5f, 255.f)),
                                        .cell = uint8_t(entry.cell),
                                        .warpable = entry.cell >= 0,
                                        .shiny = shiny_[i],
                                        .first = entry.first != 0};
        if (std::isfinite(seen.unshadowed + seen.light + seen.bounce)) observations.push_back(seen);
    }
}

}  // namespace kaustik::wavefront
