#include "accel/math/elementary.h"

#include <doctest/doctest.h>

#include "accel/math/random.h"

namespace kaustik::testing {

TEST_CASE("the polynomial functions agree with the C library's") {
    Random random(1);
    for (int i = 0; i < 2000; ++i) {
        const float x = random.uniform(0, 80), slope = random.uniform(-4, 4), share = random.uniform(-1, 1);
        REQUIRE(std::abs(decay(x) / std::exp(-double(x)) - 1) < 5e-7);
        REQUIRE(std::abs(natural_log(x + 1e-6f) - std::log(double(x + 1e-6f))) < 1e-6);
        REQUIRE(std::abs(complementary_erf(slope, decay(slope * slope)) - std::erfc(double(slope))) < 1e-6);
        REQUIRE(std::abs(std::erf(double(inverse_erf(share))) - share) < 5e-7);
        REQUIRE(std::abs(half_turns_to(slope, x) * std::numbers::pi - std::atan2(double(x), slope)) < 5e-7);
    }
    CHECK(decay(0.f) == 1);
    CHECK(decay(infinity) == 0);
    CHECK(std::erfc(double(inverse_erf(0.9999f))) == doctest::Approx(1e-4).epsilon(1e-3).scale(0));
}

}  // namespace kaustik::testing
