#include "integrators/photons/gather_cache.h"

#include <bit>

#include "accel/machine/parallel.h"
#include "integrators/shared/common.h"
#include "renderer/render/transport/direct_light.h"

namespace kaustik {
namespace {

constexpr int coarsest_cells = 20;     // along the frame's longer side
constexpr int cache_levels = 5;        // each has cells half as wide as the one before
constexpr float finest_spacing = 2.5;  // in pixels; closer records would cost more than gathering for each sample
constexpr float cells_per_radius = 2;
constexpr float full_cover = 2;      // the sum of weights that needs no more records: half of what a whole level gives
constexpr float least_cover = 0.1f;  // below this sum of weights, a sample gathers for itself

// A record's weight falls to 0 at each of these limits.
constexpr float per_turn = 16;      // times 1 − cos of the angle between normals: 20°
constexpr float per_height2 = 100;  // a tenth of its radius off the surface
constexpr float most_radii2 = 16;   // four radii away in space, as across a silhouette
/// The cosine below which a pixel's footprint is not stretched further, so that grazing records stay local.
constexpr float least_cosine = 0.1f;

// How many rays a record gets.
constexpr float first_noise = 4;             // one ray's relative variance, assumed until a level has measured it
constexpr float noise_per_pixel = 0.15f;     // the most variance that is paid for, for each pixel that a cell covers
constexpr float most_noise = 8;              // and in all
constexpr float rounding_to_nearest = 1.4f;  // about √2: makes `bit_floor` give the nearest power of two
constexpr uint32_t least_rays_per_part = 8;

// In units of the error that was asked for.
constexpr float widest_radius = 20;      // over the harmonic mean distance of what a record sees (Ward et al. 1988)
constexpr float narrowing_contrast = 4;  // with its neighbours, above which a record's radius is halved
constexpr float abrupt_contrast = 10;  // above which interpolating would blur an edge, so samples gather for themselves

/// The typical level over the faintest one in which errors are still seen.
constexpr float visible_range = 10;

}  // namespace

template <class Visit>
void GatherCache::for_each_fitting(const Vec2& pixel, const Place& place, const Visit& visit) const {
    for (const uint32_t index : tiles_[size_t(int(pixel.y) / tile_side_) * columns_ + int(pixel.x) / tile_side_]) {
        const Record& record = records_[index];
        const float share = (record.pixel - pixel).length2() * record.per_radius2;
        if (share >= 1 || record.place.bounces != place.bounces) continue;
        const Vec3 offset = (place.position - record.place.position) * (1 / record.pixel_width);
        const float turn = per_turn * (1 - dot(place.normal, record.place.normal));
        const float height = dot(offset, place.normal + record.place.normal) / 2;
        const float fit = 1 - std::max(share, record.per_radius2 * offset.length2() / most_radii2) - turn -
                          per_height2 * record.per_radius2 * square(height);
        if (fit > 0) visit(index, square(fit));
    }
}

class GatherCache::Builder {
public:
    Builder(GatherCache& cache, const IntegratorContext& context, float error, uint32_t max_bounces,
            const GatherRay& gather_ray)
        : cache_(cache),
          context_(context),
          pixels_(context.scene, context.settings),
          gather_ray_(gather_ray),
          error_(error),
          max_bounces_(max_bounces) {}

    /// Gives a record to each cell that is not covered yet. Returns false if `control` stopped it.
    bool add_level(float spacing, const Control& control) {
        const FilmSettings& film = context_.settings.film;
        const auto columns = size_t(std::ceil(float(film.width) / spacing));
        const auto rows = size_t(std::ceil(float(film.height) / spacing));
        std::vector<std::optional<std::pair<Record, Details>>> made(columns * rows);
        std::vector<float> noise(made.size());
        parallel_chunks(made.size(), 4, [&](size_t begin, size_t end) {
            if (control.should_stop()) return;
            for (size_t cell = begin; cell < end; ++cell) {
                const size_t column = cell % columns, row = cell / columns;
                noise[cell] = noise_.empty() ? first_noise : noise_[row / 2 * columns_ + column / 2];
                const int x = std::min(int((float(column) + 0.5f) * spacing), film.width - 1);
                const int y = std::min(int((float(row) + 0.5f) * spacing), film.height - 1);
                made[cell] = make_record(x, y, spacing, noise[cell]);
            }
        });
        if (control.should_stop()) return false;

        for (const auto& entry : made)
            if (entry) {
                cache_.records_.push_back(entry->first);
                cache_.details_.push_back(entry->second);
            }
        if (noise_.empty()) dim_ = typical_level() / visible_range;
        for (size_t cell = 0; cell < made.size(); ++cell)
            if (const auto& entry = made[cell]; entry && entry->second.variance > 0) {
                const float own = entry->second.variance * entry->first.rays / square(level_of(entry->first));
                noise[cell] = noise_.empty() ? own : (noise[cell] + own) / 2;
            }
        noise_ = std::move(noise);
        columns_ = columns;
        cache_.sort_into_tiles();
        return true;
    }

    /// Halves the radius of records near other shapes or where the light changes, which makes room for the next level.
    void narrow(float spacing) {
        std::vector<uint8_t> too_wide(cache_.records_.size());
        parallel_chunks(too_wide.size(), 256, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) too_wide[i] = is_too_wide(i, spacing);
        });
        for (size_t i = 0; i < too_wide.size(); ++i)
            if (too_wide[i]) cache_.records_[i].per_radius2 *= 4;
        cache_.sort_into_tiles();
    }

    void mark_abrupt() {
        parallel_chunks(cache_.records_.size(), 256, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i)
                cache_.records_[i].abrupt = contrast_exceeds(i, abrupt_contrast * error_);
        });
    }

private:
    /// `noise` is the relative variance of one ray nearby. Judging by the record's own rays would favour dark ones.
    std::optional<std::pair<Record, Details>> make_record(int x, int y, float spacing, float noise) const {
        const std::optional<Glimpse> seen = Glimpse::through(pixels_, x, y, max_bounces_);
        if (!seen || !(seen->path.beam_width() > 0)) return {};
        const Vertex& vertex = seen->vertex;
        const float slant = std::sqrt(std::max(vertex.cosine(vertex.wo), least_cosine));
        Record record{Vec2(float(x), float(y)), 1 / square(cells_per_radius * spacing), seen->path.beam_width() / slant,
                      Place(seen->path, vertex), Rgb(0)};
        float cover = 0;
        cache_.for_each_fitting(record.pixel, record.place, [&](uint32_t, float weight) { cover += weight; });
        if (cover >= full_cover) return {};

        // The rays are evenly spread, so the error is judged from parts that each are.
        constexpr uint32_t parts = 8;
        const float wanted = std::min(std::min(noise, noise_per_pixel * square(spacing)) / square(error_), 0x1p20f);
        const uint32_t each = std::bit_floor(
            std::max(uint32_t(rounding_to_nearest * std::min(wanted, most_noise / square(error_))) / parts,
                     least_rays_per_part));
        record.rays = float(parts * each);
        Details details{GatherSite::at(vertex).point, 0, 0, infinity, 0};
        float levels[parts], nearness = 0;
        for (uint32_t part = 0; part < parts; ++part) {
            Rgb sum(0);
            for (uint32_t i = part * each; i < (part + 1) * each; ++i) {
                // The sequences of pixels' own gather rays are below these.
                Sampler sampler(context_.settings.sampler, Stream::gather, uint64_t(y + 1) << 40 | uint32_t(x), i);
                const Gathered gathered = gather_ray_(*seen, sampler);
                if (is_finite(gathered.radiance)) sum += gathered.radiance;
                nearness += 1 / gathered.distance;
                details.least_distance = std::min(details.least_distance, gathered.distance);
                if (i % each == 0) details.direct += mean(direct_light(seen->path, vertex, sampler.next())) / parts;
            }
            levels[part] = mean(sum) / float(each);
            record.radiance += sum / record.rays;
        }
        for (const float level : levels)
            details.variance += square(level - mean(record.radiance)) / (parts * (parts - 1));
        details.harmonic_distance = record.rays / nearness;
        return std::pair(record, details);
    }

    bool is_too_wide(size_t index, float spacing) const {
        const Record& record = cache_.records_[index];
        const Details& details = cache_.details_[index];
        const float radius = 1 / std::sqrt(record.per_radius2);
        // Radii halve, so any factor between a half and 1 picks out the records that are already narrow.
        if (radius < 0.75f * cells_per_radius * spacing) return false;
        if (radius * record.pixel_width > widest_radius * error_ * details.harmonic_distance) return true;
        return contrast_exceeds(index, narrowing_contrast * error_);
    }

    /// Whether its neighbours differ from a record by more than this share, beyond their noise.
    bool contrast_exceeds(size_t index, float share) const {
        const Record& record = cache_.records_[index];
        const Details& details = cache_.details_[index];
        float spread = 0, weights = 0;
        cache_.for_each_fitting(record.pixel, record.place, [&](uint32_t other, float weight) {
            if (other == index) return;
            const float step = mean(abs(cache_.records_[other].radiance - record.radiance));
            spread += weight * (square(step) - details.variance - cache_.details_[other].variance);
            weights += weight;
        });
        return spread > weights * square(share * level_of(record));
    }

    float typical_level() const {
        std::vector<float> levels;
        for (size_t i = 0; i < cache_.records_.size(); ++i)
            levels.push_back(mean(cache_.records_[i].radiance) + cache_.details_[i].direct);
        return median(std::move(levels));
    }

    float level_of(const Record& record) const { return mean(record.radiance) + dim_; }

    GatherCache& cache_;
    const IntegratorContext& context_;
    PixelSampler pixels_;
    const GatherRay& gather_ray_;
    float error_;
    uint32_t max_bounces_;
    float dim_ = 0;             // errors in light much fainter than the picture are not seen
    std::vector<float> noise_;  // in each cell of the latest level
    size_t columns_ = 0;
};

GatherCache::GatherCache(const IntegratorContext& context, float error, uint32_t max_bounces,
                         const GatherRay& gather_ray, const Control& control) {
    const FilmSettings& film = context.settings.film;
    float spacing = float(std::max(film.width, film.height)) / coarsest_cells;
    tile_side_ = std::max(int(spacing / 8), 2);
    columns_ = film.width / tile_side_ + 1;
    rows_ = film.height / tile_side_ + 1;
    sort_into_tiles();
    Builder builder(*this, context, error, max_bounces, gather_ray);
    for (int level = 0; level < cache_levels && spacing >= finest_spacing; ++level, spacing /= 2) {
        if (level > 0) builder.narrow(2 * spacing);
        if (!builder.add_level(spacing, control)) break;
        control.report("gathering", double(level + 1) / cache_levels);
    }
    builder.mark_abrupt();
}

void GatherCache::sort_into_tiles() {
    tiles_.resize(size_t(columns_) * rows_);
    constexpr int rows_per_band = 8;
    parallel_chunks(size_t(rows_), rows_per_band, [&](size_t begin, size_t end) {
        for (size_t tile = begin * columns_; tile < end * columns_; ++tile) tiles_[tile].clear();
        const auto side = float(tile_side_);
        for (uint32_t index = 0; index < records_.size(); ++index) {
            const Vec2 centre = records_[index].pixel / side;
            const float radius = 1 / (side * std::sqrt(records_[index].per_radius2));
            const int bottom = std::min(int(centre.y + radius), int(end) - 1);
            for (int row = std::max(int(centre.y - radius), int(begin)); row <= bottom; ++row) {
                const float half =
                    safe_sqrt(square(radius) - square(std::clamp(centre.y, float(row), float(row + 1)) - centre.y));
                const int right = std::min(int(centre.x + half), columns_ - 1);
                for (int column = std::max(int(centre.x - half), 0); column <= right; ++column)
                    tiles_[size_t(row) * columns_ + column].push_back(index);
            }
        }
    });
}

std::optional<Rgb> GatherCache::at(int x, int y, const Path& path, const Vertex& vertex, float u) const {
    if (records_.empty()) return {};
    Rgb sum(0);
    float weights = 0, cover = 0, abrupt = 0;
    WeightedPick<Details> pick(u);
    for_each_fitting(Vec2(float(x), float(y)), Place(path, vertex), [&](uint32_t index, float fit) {
        // As if each record's rays were spread over its disc.
        const float weight = fit * records_[index].rays * records_[index].per_radius2;
        sum += records_[index].radiance * weight;
        weights += weight;
        cover += fit;
        abrupt += records_[index].abrupt ? weight : 0;
        pick.offer(details_[index], weight * mean(records_[index].radiance));
    });
    if (cover < least_cover || abrupt > weights / 4) return {};
    // One record, picked by its share, is tested for a wall in between.
    if (pick.picked) {
        const Details& details = *pick.picked;
        if ((details.point.position - vertex.point.position).length2() > square(details.least_distance / 2) &&
            !GatherSite::at(vertex).sees(path.scene(), details.point))
            return {};
    }
    return sum / weights;
}

}  // namespace kaustik
