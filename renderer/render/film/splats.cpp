#include "renderer/render/film/splats.h"

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

/// What 1 in the high word stands for. Sums of everyday size then seldom carry into it.
constexpr double high_unit = 16;

using Wide = __uint128_t;

}  // namespace

Splats::Splats(const FilmSettings& film, bool wraps)
    : film_(film), wraps_(wraps), sums_(3 * film.window.pixel_count()) {}

std::optional<Splats::Target> Splats::target(const Vec2& position, const Vec2& u_filter) const {
    const float reach = film_.filter.radius();
    if (!(position.x > -reach && position.x < float(film_.width) + reach && position.y > -reach &&
          position.y < float(film_.height) + reach))
        return {};
    const Filter::Pick column = film_.filter.pick_pixel(position.x, u_filter.x);
    const Filter::Pick row = film_.filter.pick_pixel(position.y, u_filter.y);
    const int x = wraps_ ? (column.pixel % film_.width + film_.width) % film_.width : column.pixel;
    if (!film_.window.contains(x, row.pixel)) return {};
    return Target{film_.window.index(x, row.pixel), column.weight * row.weight};
}

void Splats::add(const Target& target, const Rgb& value) {
    for (int channel = 0; channel < 3; ++channel) {
        const double scaled = double(value[channel] * target.weight) / high_unit;
        if (!(std::abs(scaled) < 0x1p60)) continue;
        const double magnitude = std::abs(scaled);
        const auto whole = uint64_t(magnitude);
        Wide amount = Wide(whole) << 64 | uint64_t((magnitude - double(whole)) * 0x1p64);
        if (scaled < 0) amount = -amount;
        Sum& sum = sums_[3 * target.pixel + channel];
        const uint64_t before = sum.low.fetch_add(uint64_t(amount), std::memory_order_relaxed);
        const uint64_t high = uint64_t(amount >> 64) + (before + uint64_t(amount) < before);
        if (high != 0) sum.high.fetch_add(high, std::memory_order_relaxed);
    }
}

Rgb Splats::at(size_t pixel) const {
    Rgb value;
    for (int channel = 0; channel < 3; ++channel) {
        const Sum& sum = sums_[3 * pixel + channel];
        value[channel] = float(double(__int128_t(Wide(sum.high) << 64 | sum.low)) * (0x1p-64 * high_unit));
    }
    return value;
}

void Splats::clear() {
    parallel_chunks(sums_.size(), 1 << 16, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) {
            sums_[i].low.store(0, std::memory_order_relaxed);
            sums_[i].high.store(0, std::memory_order_relaxed);
        }
    });
}

}  // namespace kaustik
