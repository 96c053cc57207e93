#include <doctest/doctest.h>

#include "materials/base/colour/spectrum.h"
#include "materials/optics/medium.h"
#include "materials/optics/warp.h"
#include "tests/support/chi_square.h"

namespace kaustik::test {
namespace {

Vec2 random_square(Random& random) {
    return Vec2{random.uniform(), random.uniform()};
}

TEST_CASE("the chi-square test notices a slightly wrong density, and lost samples") {
    const auto sample = [](Random& random) { return sample_sphere(random_square(random)); };
    CHECK(chi_square_directions(sample, [](const Vec3& w) { return (1 + 0.2f * w.x) / (4 * pi); }) < 1e-9);
    CHECK(chi_square_directions(sample, [](const Vec3&) { return 1.12f / (4 * pi); }) < 1e-9);
}

TEST_CASE("unit_circle is exact to a float") {
    double worst = 0;
    for (int i = -3000; i <= 3000; ++i) {
        const float turns = float(i) / 1000;
        const double angle = 2 * std::numbers::pi * turns;
        const Vec2 p = unit_circle(turns);
        worst = std::max(worst, std::hypot(p.x - std::cos(angle), p.y - std::sin(angle)));
    }
    CHECK(worst < 2e-7);
}

TEST_CASE("warps have their densities") {
    const auto disk = [](Random& random) { return sample_disk(random_square(random)) / 2 + Vec2(0.5f); };
    CHECK(chi_square_points(disk, [](const Vec2& p) { return (p - Vec2(0.5f)).length() < 0.5f ? 4 / pi : 0; }) >
          chi_square_significance);
    CHECK(chi_square_points([](Random& random) { return sample_triangle(random_square(random)); },
                            [](const Vec2& p) { return p.x + p.y < 1 ? 2.f : 0.f; }) > chi_square_significance);
    CHECK(chi_square_directions([](Random& random) { return sample_cosine_hemisphere(random_square(random)); },
                                [](const Vec3& w) { return std::max(w.z, 0.f) / pi; }) > chi_square_significance);
    CHECK(chi_square_directions([](Random& random) { return sample_sphere(random_square(random)); },
                                [](const Vec3&) { return 1 / (4 * pi); }) > chi_square_significance);
    CHECK(chi_square_directions([](Random& random) { return sample_cone(random_square(random), 0.3f); },
                                [](const Vec3& w) { return w.z > 0.7f ? 1 / (0.6f * pi) : 0; }) >
          chi_square_significance);
}

TEST_CASE("warps are safe at the ends of the range") {
    for (const float x : {0.f, 0.5f, below_one})
        for (const float y : {0.f, 0.5f, below_one}) {
            const Vec2 u(x, y), corner = sample_triangle(u);
            CHECK(sample_cosine_hemisphere(u).z > 0);
            CHECK(sample_cosine_hemisphere(u).length() == doctest::Approx(1));
            CHECK(sample_sphere(u).length() == doctest::Approx(1));
            CHECK(HenyeyGreenstein{0.99f}.sample({0, 0, 1}, u, 0).direction.length() == doctest::Approx(1));
            CHECK((corner.x >= 0 && corner.y >= 0 && corner.x + corner.y <= 1));
        }
    CHECK(sample_cone({0.5f, 0}, 1e-12f).x * 1e6 == doctest::Approx(1));
}

TEST_CASE("Henyey-Greenstein samples its density, whose mean cosine is g") {
    const Vec3 wo = normalize({1, 2, -2});
    for (const float g : {-0.6f, 0.f, 1e-5f, 0.8f}) {
        const HenyeyGreenstein phase{g};
        const auto sample = [&](Random& random) { return phase.sample(wo, random_square(random), 0).direction; };
        CHECK(chi_square_directions(sample, [&](const Vec3& wi) { return phase.eval(wo, wi).pdf; }) >
              chi_square_significance);
        constexpr int count = 1000;
        double forwards = 0;
        for (int i = 0; i < count; ++i) {
            const BsdfSample drawn = phase.sample(wo, {(float(i) + 0.5f) / count, 0.3f}, 0);
            REQUIRE(drawn.pdf == doctest::Approx(phase.eval(drawn.direction, wo).value.x).epsilon(1e-3));
            forwards -= dot(drawn.direction, wo) / count;
        }
        CHECK(forwards == doctest::Approx(g).epsilon(1e-3));
    }
}

TEST_CASE("wavelengths have the colours of the rainbow, and add up to white") {
    constexpr int count = 100000;
    Vec3d sum(0);
    float least = 0;
    for (int i = 0; i < count; ++i) {
        const Rgb tint = wavelength_tint(sample_wavelength((float(i) + 0.5f) / count));
        least = std::min({least, tint.x, tint.y, tint.z});
        sum += Vec3d(tint);
    }
    CHECK(least == 0);
    CHECK((sum / count - Vec3d(1)).length() < 2e-4);
    CHECK(wavelength_tint(630).x > 2.5f);
    CHECK(wavelength_tint(530).y > 2.5f);
    CHECK(wavelength_tint(455).z > 2.5f);
    CHECK(sample_wavelength(0) == 380);
    CHECK(sample_wavelength(below_one) < 731);
}

}  // namespace
}  // namespace kaustik::test
