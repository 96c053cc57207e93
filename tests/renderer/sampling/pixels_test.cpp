#include <doctest/doctest.h>

#include <map>

#include "renderer/render/film/filter.h"
#include "tests/support/chi_square.h"
#include "tests/support/scenes.h"

namespace kaustik::test {
namespace {

constexpr FilterKind all_filters[]{FilterKind::box, FilterKind::tent, FilterKind::gaussian, FilterKind::mitchell,
                                   FilterKind::lanczos};

/// The textbook forms, at their usual radius and with an integral of 1.
double textbook_filter(FilterKind kind, double offset) {
    const double x = std::abs(offset), b = 1.0 / 3, c = 1.0 / 3;
    if (x >= 3) return 0;
    if (kind == FilterKind::box) return x < 0.5;
    if (kind == FilterKind::tent) return std::max(1 - x, 0.0);
    if (kind == FilterKind::gaussian) return std::max(std::exp(-2 * x * x) - std::exp(-8), 0.0) / 1.25189;
    if (kind == FilterKind::lanczos) return 3 * std::sin(pi * x) * std::sin(pi * x / 3) / std::pow(pi * x, 2) / 0.99706;
    if (x < 1) return ((12 - 9 * b - 6 * c) * x * x * x + (-18 + 12 * b + 6 * c) * x * x + 6 - 2 * b) / 6;
    return x < 2 ? ((-b - 6 * c) * x * x * x + (6 * b + 30 * c) * x * x - (12 * b + 48 * c) * x + 8 * b + 24 * c) / 6
                 : 0;
}

/// The left half is an even emitter; the right half is a floor that gets its light by way of a mirror.
const std::string half_noisy = R"({
    "camera": {"type": "orthographic", "position": [0, 0, 1], "look_at": [0, 0, 0], "height": 1},
    "film": {"width": 8, "height": 4},
    "shapes": [{"type": "quad", "corner": [-9, -9, 0], "edge_u": [9, 0, 0], "edge_v": [0, 18, 0], "emission": [8, 4, 2]},
               {"type": "quad", "corner": [0, -9, 0], "edge_u": [9, 0, 0], "edge_v": [0, 18, 0]},
               {"type": "quad", "corner": [-9, -9, 2], "edge_u": [18, 0, 0], "edge_v": [0, 18, 0],
                "material": {"type": "mirror"}}]})";

}  // namespace

TEST_CASE("filters are sampled by their magnitude, with weights that restore their sign") {
    for (const FilterKind kind : all_filters) {
        INFO("filter ", int(kind));
        const Filter filter(kind);
        const float side = 2 * filter.radius(), magnitude = std::abs(filter.sample(Vec2(0.5f)).weight);
        const auto value = [&](const Vec2& at) { return textbook_filter(kind, at.x) * textbook_filter(kind, at.y); };
        int wrong_signs = 0;
        const auto sample = [&](Random& random) {
            const Filter::Offset offset = filter.sample({random.uniform(), random.uniform()});
            wrong_signs += offset.weight * value(offset.from_centre) < -1e-2;
            return std::optional(offset.from_centre / side + Vec2(0.5f));
        };
        const auto pdf = [&](const Vec2& p) {
            return std::abs(value((p - Vec2(0.5f)) * side)) * square(side) / magnitude;
        };
        CHECK(chi_square_points(sample, pdf) > chi_square_significance);
        CHECK(wrong_signs == 0);
        CHECK(filter.has_negative_lobes() == (kind >= FilterKind::mitchell));
        CHECK(std::abs(filter.sample({0, below_one}).from_centre.y) <= filter.radius());
    }
}

TEST_CASE("a splat gives each pixel its filter's value, at any radius") {
    constexpr int count = 2000;
    for (const FilterKind kind : all_filters)
        for (const float stretch : {1.f, 1.5f})
            for (const float position : {8.1f, 8.55f, -0.3f}) {
                INFO("filter ", int(kind), " stretched by ", stretch, " at ", position);
                const Filter filter(kind, Filter(kind).radius() * stretch);
                std::map<int, double> sums;
                for (int i = 0; i < count; ++i) {
                    const Filter::Pick pick = filter.pick_pixel(position, (float(i) + 0.5f) / count);
                    sums[pick.pixel] += double(pick.weight) / count;
                }
                double worst = 0;
                for (int pixel = -8; pixel < 16; ++pixel) {
                    const double expected = textbook_filter(kind, (pixel + 0.5 - position) / stretch) / stretch;
                    worst = std::max(worst, std::abs(sums[pixel] - expected));
                }
                CHECK(worst < 0.012);  // filters are tabulated
            }
}

TEST_CASE("adaptive sampling stops at the noise target") {
    LoadedScene scene(half_noisy, {"sampler.spp=8192", "sampler.noise_target=0.04", "sampler.type=independent"});
    Render passes(*scene.job.scene, *scene.job.integrator, scene.job.settings);
    passes.run();
    const Film& film = passes.film();
    for (size_t pixel = 0; pixel < 32; ++pixel) {
        const Rgb colour = film.colour(pixel);
        if (pixel % 8 < 4) {
            CHECK(film.count(pixel) == 32);
        } else {
            CHECK(film.count(pixel) > 100);
            CHECK(std::sqrt(mean(film.variance(pixel) / (colour * colour + Rgb(0.01f)))) ==
                  doctest::Approx(0.038).epsilon(0.08).scale(0));
        }
    }
}

TEST_CASE("clamping is off by default, and keeps the hue") {
    CHECK(render(half_noisy, "path", 1).rgb(0, 0) == Rgb(8, 4, 2));
    CHECK(render(half_noisy, "path", 1, {"film.clamp=2"}).rgb(0, 0) == Rgb(2, 1, 0.5f));
}

}  // namespace kaustik::test
