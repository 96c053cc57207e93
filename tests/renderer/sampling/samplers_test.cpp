#include <doctest/doctest.h>

#include <numeric>
#include <set>

#include "renderer/sampling/image_distribution.h"
#include "renderer/sampling/sampler.h"
#include "tests/support/chi_square.h"

namespace kaustik::test {
namespace {

Sample4 nth_draw(const SamplerSettings& settings, uint64_t pixel, uint32_t index, int draw) {
    Sampler sampler(settings, Stream::pixel, pixel, index);
    for (int i = 0; i < draw; ++i) sampler.next();
    return sampler.next();
}

/// Whether the samples from `first` on put one point in each cell of a grid.
bool fills_grid(const SamplerSettings& settings, int draw, uint32_t first, int columns, int rows) {
    std::set<int> cells;
    for (int i = 0; i < columns * rows; ++i) {
        const Vec2 point = nth_draw(settings, 7, first + i, draw).xy;
        cells.insert(int(double(point.y) * rows) * columns + int(double(point.x) * columns));
    }
    return int(cells.size()) == columns * rows;
}

}  // namespace

TEST_CASE("Sobol samples fill every grid of their count") {
    for (const int draw : {0, 1, 2, 3})
        for (const uint32_t first : {0u, 256u, 1u << 29})
            for (int columns = 1; columns <= 256; columns *= 2)
                CHECK(fills_grid({}, draw, first, columns, 256 / columns));
    std::set<int> z, w;
    for (uint32_t i = 0; i < 64; ++i) {
        z.insert(int(nth_draw({}, 3, i, 1).z * 64));
        w.insert(int(nth_draw({}, 3, i, 1).w * 64));
    }
    CHECK(z.size() + w.size() == 128);
}

TEST_CASE("jittered samples and grids fill their strata, round after round") {
    for (const SamplerKind kind : {SamplerKind::jittered, SamplerKind::grid, SamplerKind::rotated_grid})
        for (const int strata : {1, 3, 4, 7})
            for (const int draw : {0, 2})
                CHECK(fills_grid({kind, uint32_t(strata)}, draw, 2 * strata * strata, strata, strata));
    CHECK(fills_grid({SamplerKind::rotated_grid, 3}, 0, 0, 9, 1));
    CHECK(fills_grid({SamplerKind::rotated_grid, 3}, 0, 0, 1, 9));
    CHECK(std::abs(nth_draw({SamplerKind::grid, 2}, 5, 1, 0).xy.x - 0.5f) == 0.25f);
}

TEST_CASE("every sampler's numbers are uniform, and independent of one another" * doctest::test_suite("slow")) {
    for (const SamplerKind kind : {SamplerKind::sobol, SamplerKind::independent, SamplerKind::jittered,
                                   SamplerKind::grid, SamplerKind::rotated_grid})
        for (const auto& pair : {std::pair(2, 3), {4, 5}, {4, 6}, {5, 7}, {2, 6}, {4, 8}, {7, 11}, {5, 61}, {60, 63}}) {
            INFO("kind ", int(kind), ", dimensions ", pair.first, " and ", pair.second);
            const auto sample = [&](Random& random) {
                const uint32_t pixel = random.below(1 << 30), index = random.below(2);
                const auto number = [&](int dimension) {
                    const Sample4 u = nth_draw({kind, 3}, pixel, index, dimension / 4);
                    return std::array{u.xy.x, u.xy.y, u.z, u.w}[dimension % 4];
                };
                return std::optional(Vec2(number(pair.first), number(pair.second)));
            };
            CHECK(chi_square_points(
                      sample, [](const Vec2&) { return 1; }, 15000) > chi_square_significance);
        }
}

TEST_CASE("within one pixel, successive draws cover their joint square") {
    for (const SamplerKind kind : {SamplerKind::sobol, SamplerKind::independent, SamplerKind::jittered})
        for (uint64_t pixel = 0; pixel < 8; ++pixel) {
            double covariance = 0;
            for (uint32_t i = 0; i < 4096; ++i)
                covariance += (nth_draw({kind}, pixel, i, 0).xy.x - 0.5) * (nth_draw({kind}, pixel, i, 1).xy.x - 0.5);
            CHECK(std::abs(covariance * 12 / 4096) < 0.08);  // five standard deviations of independent numbers
        }
}

TEST_CASE("numbers depend on the seed, and those drawn aside shift nothing") {
    CHECK(nth_draw({.seed = 1}, 0, 0, 0).z != nth_draw({.seed = 2}, 0, 0, 0).z);
    Sampler sampler({SamplerKind::independent}, Stream::pixel, 4, 2);
    sampler.aside();
    CHECK(sampler.next().xy == nth_draw({SamplerKind::independent}, 4, 2, 0).xy);
}

TEST_CASE("a distribution picks in proportion to its weights, and never a weight of zero") {
    const std::vector<float> weights{0, 3, 0, 0, 1, 1e-3f, 8, 2, 2, 0.5f, 0};
    const Distribution distribution(weights);
    const auto size = float(weights.size());
    const auto sample = [&](Random& random) {
        const Distribution::Choice choice = distribution.sample(random.uniform());
        return std::optional(Vec2((float(choice.index) + random.uniform()) / size, choice.remainder));
    };
    const auto pdf = [&](const Vec2& p) { return weights[size_t(p.x * size * below_one)] * size / 16.501f; };
    CHECK(chi_square_points(sample, pdf) > chi_square_significance);
    CHECK(distribution.probability(6) == doctest::Approx(8 / 16.501));
    CHECK(distribution.sample(0).index == 1);
    CHECK(distribution.sample(below_one).index == 9);
    CHECK(distribution.sample(below_one).remainder < 1);
    CHECK(Distribution(std::vector<float>(4, 0)).sample(0.5f).index == 2);
}

TEST_CASE("a grid distribution draws with its density") {
    const std::vector<float> weights{1, 0, 5, 2, 0, 0, 0, 0, 0, 9, 1, 1};
    const GridDistribution grid(weights, 4, 3);
    const auto sample = [&](Random& random) {
        return std::optional(grid.sample({random.uniform(), random.uniform()}).position);
    };
    CHECK(chi_square_points(sample, [&](const Vec2& p) { return grid.pdf(p); }) > chi_square_significance);
    CHECK(grid.pdf({0.3f, 1}) == doctest::Approx(9 * 12 / 19.0));
    CHECK(grid.sample({0.5f, 0.9f}).pdf == grid.pdf({0.3f, 1}));
}

TEST_CASE("an image distribution draws with its density, and resolves a sun") {
    constexpr int width = 301, height = 130;  // neither is a whole number of blocks
    Random weigher(1);
    std::vector<float> weights(size_t{width} * height);
    for (size_t i = 0; i < weights.size(); ++i) weights[i] = weigher.uniform(1, 2) * (1 + float(i % width) / 100);
    const float sun = weights[40 * width + 200] = 300;
    const ImageDistribution image(weights, width, height);
    int disagreements = 0;
    const auto sample = [&](Random& random) {
        const ImageDistribution::Point point = image.sample({random.uniform(), random.uniform()});
        disagreements += std::abs(point.pdf / image.pdf(point.position) - 1) > 1e-4f;
        return std::optional(point.position);
    };
    CHECK(chi_square_points(sample, [&](const Vec2& p) { return image.pdf(p); }) > chi_square_significance);
    CHECK(disagreements < 10);  // rounding moves a few points across the edge of a block
    const double mean_weight = std::accumulate(weights.begin(), weights.end(), 0.0) / double(weights.size());
    CHECK(image.pdf({200.5f / width, 40.5f / height}) == doctest::Approx(sun / mean_weight).epsilon(0.01));
}

}  // namespace kaustik::test
