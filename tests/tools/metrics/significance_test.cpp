#include "tools/metrics/significance.h"

#include <doctest/doctest.h>

#include "accel/math/random.h"
#include "materials/base/errors/errors.h"

namespace kaustik {
namespace {

/// Sixteen replicates of the image in which each pixel is `draw(random, x, y, shared)`; `shared` is one uniform
/// number for a whole replicate.
template <class Draw>
Estimate simulate(uint64_t seed, Draw draw, int width = 21, int height = 13) {
    Random random(seed);
    EstimateBuilder builder;
    for (int replicate = 0; replicate < 16; ++replicate) {
        Image image(width, height);
        const float shared = random.uniform();
        for (int index = 0; index < width * height; ++index)
            for (int c = 0; c < 3; ++c) image.pixel(index)[c] = draw(random, index % width, index / width, shared);
        builder.add(image);
    }
    return builder.finish();
}

float mild_noise(Random& random, int, int, float) {
    return random.uniform(0.8f, 1.2f);
}

TEST_CASE("Student's distribution") {
    CHECK(student_tails(0, 5) == 1);
    CHECK(student_tails(0.5, 1) == doctest::Approx(1 - 2 * std::atan(0.5) / pi));
    CHECK(student_tails(1e6, 2) * 1e12 == doctest::Approx(1));
    CHECK(student_tails(2.13145, 15) == doctest::Approx(0.05));
    CHECK(student_tails(infinity, 15) == 0);
}

TEST_CASE("blocks that the border cuts short are weighted by their pixels") {
    Image image(5, 3);
    image.pixel(14)[0] = 15;
    const std::vector<Image> levels = block_means(image);
    REQUIRE(levels.size() == 4);
    CHECK(levels[2].rgb(1, 0).x == doctest::Approx(5));
    CHECK(levels[3].rgb(0).x == doctest::Approx(1));
}

TEST_CASE("an estimate knows its own error") {
    CHECK(expected_relmse(simulate(1, mild_noise)) / (0.16 / 12 / 16 / 1.01) == doctest::Approx(1).epsilon(0.02));
}

TEST_CASE("an estimate survives packing, at any shape") {
    for (const auto& [width, height] : {std::pair(21, 13), std::pair(1, 1), std::pair(9, 1)}) {
        const Estimate estimate = simulate(1, mild_noise, width, height);
        Image packed = pack_estimate(estimate);
        const Estimate read = unpack_estimate(packed, "a.exr").value_or(Estimate());
        REQUIRE(read.replicates == 16);
        CHECK(read.mean.values == estimate.mean.values);
        for (const size_t level : {size_t(0), read.variances.size() - 1}) {
            const float ratio = read.variances[level].values.back() / estimate.variances[level].values.back();
            CHECK((ratio >= 1 && ratio < 1.01f));
        }
        CHECK_FALSE(test_difference(simulate(2, mild_noise, width, height), read, 0.001).differs);
        packed.metadata["kaustik:reference_version"] = "2";
        CHECK_THROWS_AS(unpack_estimate(packed, "a.exr"), InputError);
    }
    CHECK_FALSE(unpack_estimate(Image(2, 2), "a.exr"));
}

TEST_CASE("false alarms stay below their rate, for awkward noise too" * doctest::test_suite("slow")) {
    using Draw = float (*)(Random&, int, int, float);
    const Draw fireflies = [](Random& random, int, int, float) {
        return random.uniform() + (random.below(200) ? 0.f : 500.f);
    };
    const Draw edges = [](Random& random, int, int, float) { return float(random.below(2)); };
    const Draw correlated = [](Random& random, int, int, float shared) { return shared + 0.1f * random.uniform(); };
    for (const Draw draw : {Draw(mild_noise), fireflies, edges, correlated}) {
        int alarms = 0;
        for (int trial = 0; trial < 200; ++trial)
            alarms += test_difference(simulate(2 * trial, draw), simulate(2 * trial + 1, draw), 0.05).differs;
        CHECK(alarms <= 10);
    }
}

TEST_CASE("a change of brightness and a small object are found") {
    const Estimate reference = simulate(1, mild_noise);
    const auto brighter = [](float gain) {
        return simulate(2, [=](Random& random, int, int, float) { return gain * mild_noise(random, 0, 0, 0); });
    };
    CHECK(test_difference(brighter(1.02f), reference, 0.001).differs);
    const float least = float(detectable_change(reference, 0.001));
    CHECK(test_difference(brighter(1 + 1.5f * least), reference, 0.001).differs);
    CHECK_FALSE(test_difference(brighter(1 + 0.3f * least), reference, 0.001).differs);

    const auto spotted = [](Random& random, int x, int y, float) {
        return mild_noise(random, 0, 0, 0) + float(x == 9 && y == 4);
    };
    const Significance result = test_difference(simulate(3, spotted), reference, 0.001);
    CHECK(result.differs);
    CHECK(std::tie(result.strongest.left, result.strongest.top, result.strongest.width) == std::tuple(9, 4, 1));
}

TEST_CASE("without noise, rounding passes and any real change fails") {
    const auto constant = [](float value) { return simulate(0, [=](Random&, int, int, float) { return value; }); };
    CHECK_FALSE(test_difference(constant(1.00001f), constant(1), 0.001).differs);
    CHECK(test_difference(constant(1.001f), constant(1), 0.001).differs);
    CHECK(test_difference(constant(1e-9f), constant(0), 0.001).differs);
}

}  // namespace
}  // namespace kaustik
