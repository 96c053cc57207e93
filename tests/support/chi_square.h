#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "accel/math/random.h"
#include "accel/math/vector.h"

namespace kaustik::test {

/// Tests fail below this p-value. It is low because there are hundreds of them; a real fault gives far less.
inline constexpr double chi_square_significance = 1e-5;

/// Pearson's p-value for counts against their expectations. Cells that expect few are pooled.
inline double chi_square_p_value(const std::vector<double>& observed, const std::vector<double>& expected) {
    constexpr double fewest = 8;
    double statistic = 0, cells = 1, pooled_observed = 0, pooled_expected = 0;
    for (size_t i = 0; i < observed.size(); ++i) {
        if (expected[i] < fewest) {
            pooled_observed += observed[i];
            pooled_expected += expected[i];
        } else {
            statistic += std::pow(observed[i] - expected[i], 2) / expected[i];
            ++cells;
        }
    }
    statistic += std::pow(pooled_observed - pooled_expected, 2) / std::max(pooled_expected, fewest);
    // The cube root of the statistic is close to normal (Wilson and Hilferty 1931).
    const double variance = 2 / (9 * cells);
    return std::erfc((std::cbrt(statistic / cells) - 1 + variance) / std::sqrt(2 * variance)) / 2;
}

/// The p-value that `std::optional<Vec2> sample(Random&)` draws points of the unit square with the density
/// `pdf(Vec2)`. A draw may fail, and the density then integrates to less than 1.
template <class Sample, class Pdf>
double chi_square_points(const Sample& sample, const Pdf& pdf, int count = 30000, uint64_t seed = 1) {
    constexpr int side = 20;
    Random random(seed);
    std::vector<double> observed(side * side), expected(side * side);
    const auto cell_of = [&](float x) { return std::clamp(int(x * side), 0, side - 1); };
    for (int i = 0; i < count; ++i) {
        const std::optional<Vec2> point = sample(random);
        if (!point) continue;
        if (!std::isfinite(point->x + point->y)) return 0;
        ++observed[cell_of(point->y) * side + cell_of(point->x)];
    }
    for (int cell = 0; cell < side * side; ++cell) {
        // Stratified, and finer where there are many samples, so that its error stays below their noise. Neighbours
        // count, since a cell that holds a sliver of a dense region has few samples of its own.
        const int column = cell % side, row = cell / side;
        double most = 0;
        for (int y = std::max(row - 1, 0); y <= std::min(row + 1, side - 1); ++y)
            for (int x = column - 1; x <= column + 1; ++x)
                most = std::max(most, observed[y * side + (x + side) % side]);
        const int steps = std::max(10, int(2 * std::sqrt(most)));
        const auto within = [&](int start, int step) { return (start + (step + random.uniform()) / steps) / side; };
        for (int y = 0; y < steps; ++y)
            for (int x = 0; x < steps; ++x) expected[cell] += pdf(Vec2{within(column, x), within(row, y)});
        expected[cell] *= count / std::pow(side * steps, 2);
    }
    return chi_square_p_value(observed, expected);
}

/// The same for `std::optional<Vec3> sample(Random&)`, a unit vector, and `pdf(Vec3)` per solid angle:
///     CHECK(chi_square_directions(sample, pdf) > chi_square_significance);
template <class Sample, class Pdf>
double chi_square_directions(const Sample& sample, const Pdf& pdf, int count = 30000, uint64_t seed = 1) {
    const auto sample_angles = [&](Random& random) -> std::optional<Vec2> {
        const std::optional<Vec3> w = sample(random);
        if (!w) return std::nullopt;
        return Vec2(std::atan2(w->y, w->x) / (2 * pi) + 0.5f, std::atan2(std::hypot(w->x, w->y), w->z) / pi);
    };
    const auto pdf_of_angles = [&](const Vec2& p) {
        const float azimuth = (p.x - 0.5f) * 2 * pi, sine = std::sin(p.y * pi);
        return 2 * pi * pi * sine * pdf(Vec3(sine * std::cos(azimuth), sine * std::sin(azimuth), std::cos(p.y * pi)));
    };
    return chi_square_points(sample_angles, pdf_of_angles, count, seed);
}

}  // namespace kaustik::test
