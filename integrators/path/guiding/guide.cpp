#include "integrators/path/guiding/guide.h"

#include <utility>

#include "accel/machine/parallel.h"
#include "accel/math/elementary.h"

namespace kaustik::guiding {
namespace {

// The numbers below were found by trial. They change how fast the noise falls, and never the expected picture.

/// A sample of this many observations places a cut well enough.
constexpr size_t observations_per_cut = 128;
/// A region with fewer new observations cannot tell where to cut.
constexpr size_t least_to_cut = 64;
/// An axis is cut if its variance is at least this share of the largest, which keeps regions compact.
constexpr double wide_axis_share = 0.3;
/// A region is cut once it has seen this many times the root of all observations, and at least `least_load`.
constexpr double load_per_root = 3, least_load = 2000;

/// What remains of the moments after each lesson. They go stale as the advice changes.
constexpr float moments_kept = 0.6f;
/// What the children of a cut keep of their parent's moments and directions: a hint that new observations soon
/// outweigh.
constexpr float moments_inherited = 0.1f, directions_inherited = 0.15f;

/// Of starting a sample and finding its first vertex, where a ray and its vertex cost 1.
constexpr double camera_cost = 1.5;
/// A floor on a pixel's relative variance, or an evenly lit scene would split every path.
constexpr double least_variance = 0.02;
/// Below 1, since evenly spread samples have less variance than was measured for independent ones.
constexpr float stratified_share = 0.33f;
/// Bounds the weight of a light sample in a place that the guide wrongly took for shadow.
constexpr double least_arriving = 0.02;
/// Of each kind, before a region's advice is trusted.
constexpr double least_samples = 8;

/// Through the mean of the observations, across the axes along which they vary most.
Float4 centre_of(std::span<const Observation*> seen) {
    const size_t stride = 1 + seen.size() / observations_per_cut;
    const Vec3 origin = seen[0]->position;
    Vec3d sum(0), squares(0);
    double count = 0;
    for (size_t i = 0; i < seen.size(); i += stride, ++count) {
        const Vec3d offset(seen[i]->position - origin);
        sum += offset;
        squares += offset * offset;
    }
    squares -= sum * sum / count;
    Float4 centre = splat4(infinity);
    for (int axis = 0; axis < 3; ++axis)
        if (squares[axis] > wide_axis_share * std::max({squares.x, squares.y, squares.z}))
            centre[axis] = origin[axis] + float(sum[axis] / count);
    return centre;
}

struct Cut {
    Float4 centre = splat4(infinity);
    std::array<std::span<const Observation*>, 8> parts;

    uint32_t axes() const { return sign_bits(centre < infinity); }
};

/// It has no axes if the observations cannot be parted.
Cut cut_through(std::span<const Observation*> seen) {
    Cut cut{centre_of(seen), {seen}};
    for (uint32_t axis = 0, halves = 1; axis < 3; ++axis, halves *= 2)
        for (uint32_t i = 0; i < halves && cut.centre[axis] < infinity; ++i) {
            const std::span<const Observation*> whole = cut.parts[i];
            const auto is_below = [&](const Observation* one) { return one->position[int(axis)] <= cut.centre[axis]; };
            const auto middle = std::partition(whole.begin(), whole.end(), is_below);
            cut.parts[i] = {whole.begin(), middle};
            cut.parts[i + halves] = {middle, whole.end()};
        }
    const bool parted = std::ranges::none_of(cut.parts, [&](const auto& part) { return part.size() == seen.size(); });
    return parted ? cut : Cut();
}

}  // namespace

Guide::Guide(float light_cost) : light_cost_(light_cost) {
    chart_.advice.resize(Chart::root_count);
    for (uint32_t root = 0; root < Chart::root_count; ++root) {
        chart_.links.push_back(Chart::link_to_region(root));
        regions_.push_back({.link = root});
    }
}

void Guide::learn(std::span<const std::vector<Observation>> batches) {
    deal_out(batches);
    refine();
    std::vector<std::optional<Directions::Fit>> warps(regions_.size());
    const auto shiny_square = float(off_shiny_.second());
    parallel_chunks(regions_.size(), 4, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) {
            Region& region = regions_[i];
            region.experience.fade(moments_kept, 1);  // the light from each direction does not go stale
            for (size_t n = 0; n < region.fresh.size(); ++n) {
                constexpr size_t fetched_ahead = 16;
                __builtin_prefetch(region.fresh[std::min(n + fetched_ahead, region.fresh.size() - 1)]);
                region.experience.add(*region.fresh[n], shiny_square);
            }
            region.load += double(region.fresh.size());
            warps[i] = region.experience.directions.fit(shiny_square);
        }
    });
    chart_.advice.assign(regions_.size(), {});
    chart_.warps.clear();
    double log_gains = 0;
    for (size_t i = 0; i < warps.size(); ++i) {
        const std::optional<Directions::Fit>& fit = warps[i];
        if (!fit) continue;
        chart_.advice[i].warp = int32_t(chart_.warps.size());
        chart_.warps.push_back(fit->warp);
        log_gains += double(regions_[i].fresh.size()) * natural_log(fit->gain);
    }
    promise_ = 1 / decay(float(log_gains / double(by_region_.size() + 1)));
    advise();
}

void Guide::deal_out(std::span<const std::vector<Observation>> batches) {
    // A counting sort, in a fixed number of parts.
    constexpr size_t parts = 16;
    std::vector<std::vector<uint32_t>> places(parts, std::vector<uint32_t>(regions_.size()));
    const auto for_each_observation = [&](const auto& act) {
        parallel_for(parts, [&](size_t part) {
            for (size_t i = batches.size() * part / parts; i < batches.size() * (part + 1) / parts; ++i)
                for (const Observation& seen : batches[i]) act(seen, part);
        });
    };
    struct alignas(64) Tally : Moments {};
    std::array<Tally, parts> off_shiny;
    for_each_observation([&](const Observation& seen, size_t part) {
        ++places[part][seen.region];
        if (seen.shiny && seen.warpable) off_shiny[part].add(seen.bounce, double(seen.bounce) * seen.bounce);
    });
    for (const Tally& part : off_shiny) off_shiny_.add(part);
    size_t total = 0;
    for (const std::vector<Observation>& batch : batches) total += batch.size();
    by_region_.resize(total);
    observed_ += double(total);
    uint32_t next = 0;
    for (size_t i = 0; i < regions_.size(); ++i) {
        const uint32_t first = next;
        for (std::vector<uint32_t>& part : places) next += std::exchange(part[i], next);
        regions_[i].fresh = std::span(by_region_).subspan(first, next - first);
    }
    for_each_observation(
        [&](const Observation& seen, size_t part) { by_region_[places[part][seen.region]++] = &seen; });
}

void Guide::refine() {
    // Both the number of regions and what each has seen grow as the root of all that has been seen.
    const double most = std::max(load_per_root * std::sqrt(observed_), least_load);
    std::vector<uint32_t> pending(regions_.size());
    std::iota(pending.begin(), pending.end(), 0u);
    while (!pending.empty()) {
        std::vector<Cut> cuts(pending.size());
        parallel_for(pending.size(), [&](size_t i) {
            const Region& region = regions_[pending[i]];
            if (region.fresh.size() >= least_to_cut && region.load + double(region.fresh.size()) > most)
                cuts[i] = cut_through(region.fresh);
        });
        std::vector<uint32_t> children;
        for (size_t i = 0; i < pending.size(); ++i) {
            const Cut& cut = cuts[i];
            if (!cut.axes()) continue;
            Region parent = regions_[pending[i]];
            parent.experience.fade(moments_inherited, directions_inherited);
            chart_.links[parent.link] = int32_t(chart_.centres.size());
            chart_.centres.emplace_back(cut.centre[0], cut.centre[1], cut.centre[2], 0);
            for (uint32_t octant = 0; octant < 8; ++octant) {
                const bool unreachable = octant & ~cut.axes();
                const uint32_t index = octant == 0 || unreachable ? pending[i] : uint32_t(regions_.size());
                chart_.links.push_back(Chart::link_to_region(index));
                if (unreachable) continue;
                if (octant > 0) regions_.emplace_back();
                const double share = double(cut.parts[octant].size()) / double(parent.fresh.size());
                regions_[index] = {parent.experience, parent.load * share, chart_.links.size() - 1, cut.parts[octant]};
                children.push_back(index);
            }
        }
        pending = std::move(children);
    }
}

void Guide::advise() {
    const auto brightness = [](const Experience& known) { return known.light.mean() + known.bounce.mean(); };
    const auto mean_over_starts = [&](const auto& value) {
        double sum = 0, starts = 0;
        for (const Region& region : regions_) {
            sum += region.experience.starts * value(region.experience);
            starts += region.experience.starts;
        }
        return starts > 0 ? sum / starts : 0;
    };
    // Errors count relative to the brightness of a pixel, but not without bound in the dark.
    const double dark =
        std::pow(mean_over_starts([&](const Experience& known) { return std::sqrt(brightness(known)); }), 2);
    const auto scale = [&](const Experience& known) { return std::hypot(brightness(known), dark); };
    const double variance = mean_over_starts([&](const Experience& known) {
        return dark > 0 ? (known.light.variance() + known.bounce.variance()) / (scale(known) * scale(known)) : 0;
    });
    const double sample_cost = camera_cost + light_cost_ + cost::shadow_ray +
                               mean_over_starts([](const Experience& known) { return known.bounce_cost(); });
    const double relative_unit = stratified_share * std::sqrt(std::max(variance, least_variance) / sample_cost);

    for (size_t i = 0; i < regions_.size(); ++i) {
        const Experience& known = regions_[i].experience;
        Advice& advice = chart_.advice[i];
        const double arriving = known.unshadowed.second() > 0 ? known.light.second() / known.unshadowed.second() : 1;
        advice.light_spread =
            float(std::sqrt(known.light.variance() / (light_cost_ + cost::shadow_ray * known.unshadowed.mean())));
        advice.visibility = float(std::sqrt(std::clamp(arriving, least_arriving, 1.0) / cost::shadow_ray));
        advice.bounce_size = float(std::sqrt(known.bounce.second() / known.bounce_cost()));
        advice.bounce_spread = float(std::sqrt(known.bounce.variance() / known.bounce_cost()));
        advice.unit = known.light.count >= least_samples && known.bounce.count >= least_samples
                          ? float(relative_unit * scale(known))
                          : 0;
    }
}

}  // namespace kaustik::guiding
