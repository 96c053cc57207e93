#include <doctest/doctest.h>

#include "accel/math/random.h"
#include "materials/textures/mapping.h"
#include "materials/textures/noise.h"
#include "tests/materials/making.h"

namespace kaustik::test {
namespace {

std::optional<MappedPoint> projected(const Value& mapping, const Vec3& position, const Vec3& step = Vec3(0)) {
    const Declaration declaration{"texture", "", Mapping::declare({})};
    const Value object = Value::object({{"mapping", mapping}});
    return Mapping({object, declaration}, true).at({.position = position, .footprint = {step, Vec3(0)}});
}

bool projects_to(const Value& mapping, const Vec3& position, const Vec2& uv) {
    const std::optional<MappedPoint> point = projected(mapping, position);
    return point && (point->uv - uv).length() < 1e-5f;
}

TEST_CASE("mappings put known points in known places") {
    const Value skewed =
        typed("planar", {{"corner", Vec3(1, 0, 0)}, {"edge_u", Vec3(2, 0, 0)}, {"edge_v", Vec3(1, 0, -1)}});
    CHECK(projects_to(skewed, {4, 9, -2}, {0.5f, 2}));
    CHECK(projects_to("cylindrical", {3, 0.25f, 0}, {0.75f, 0.75f}));
    CHECK(projects_to(typed("cylindrical", {{"axis", Vec3(0, 0, 2)}, {"height", 4}}), {1, 0, 1}, {0.75f, 0.75f}));
    CHECK(projects_to("spherical", {0, 2, 2}, {0.5f, 0.75f}));
    CHECK(projects_to(typed("projective", {{"fov", 90}, {"aspect", 2}}), {2, 2, -1}, {0.75f, 1}));
    CHECK_FALSE(projected("projective", {0, 0, 2}).has_value());
    CHECK_THROWS_AS(projected(typed("planar", {{"edge_v", Vec3(2, 0, 0)}}), Vec3(0)), InputError);
    CHECK_THROWS_AS(projected(typed("projective", {{"up", Vec3(0, 0, 1)}}), Vec3(0)), InputError);
}

TEST_CASE("a footprint stays small across the seam of a mapping") {
    const MappedPoint point = projected("spherical", {0.01f, 0, -1}, {-0.02f, 0, 0}).value_or(MappedPoint{});
    CHECK(point.footprint[0].x == doctest::Approx(0.02 / (2 * pi)));
}

TEST_CASE("checkers alternate, also through zero, and do not flicker on a floor") {
    const Texture solid = made_texture(typed("checker", {{"scale", 2}, {"colors", Value::list({0.25, "#fff"})}}));
    CHECK(solid.scalar({.position = {0.2f, 0.2f, 0.2f}}) == doctest::Approx(0.25));
    CHECK(solid.scalar({.position = {-0.2f, 0.2f, 0.2f}}) == doctest::Approx(1));
    CHECK(solid.scalar({.position = {0.7f, -0.2f, 0.2f}}) == doctest::Approx(0.25));
    CHECK(solid.scalar({.position = {0.2f, -1e-6f, 0.2f}}) == solid.scalar({.position = {0.2f, 1e-6f, 0.2f}}));
    const Texture flat = made_texture(typed("uv_checker", {{"scale", Value::list({4, 1})}}));
    CHECK(flat.scalar({.uv = {0.2f, 0.9f}}) == 0);
    CHECK(flat.scalar({.uv = {0.3f, 0.9f}}) == 1);
}

TEST_CASE("noisy patterns are continuous, use their range and depend on the seed") {
    for (const char* type : {"noise", "marble", "wood"}) {
        INFO(type);
        const Texture texture = made_texture(typed(type)), other = made_texture(typed(type, {{"seed", 1}}));
        Random random(5);
        float low = 1, high = 0, jump = 0, difference = 0;
        for (int i = 0; i < 2000; ++i) {
            const Vec3 p{random.uniform(-20, 20), random.uniform(-20, 20), random.uniform(-20, 20)};
            const float value = texture.scalar({.position = p});
            low = std::min(low, value);
            high = std::max(high, value);
            jump = std::max(jump, std::abs(texture.scalar({.position = p + Vec3(2e-4f)}) - value));
            difference += std::abs(other.scalar({.position = p}) - value) / 2000;
        }
        CHECK((low >= 0 && low < 0.2f && high > 0.8f && high <= 1));
        CHECK(jump < 0.05f);
        CHECK(difference > 0.1f);
    }
    const FractalNoise octave{1, 0};
    float steepest = 0;
    for (int i = -3000; i < 3000; ++i)
        steepest =
            std::max(steepest, std::abs(octave.at(Vec3(float(i + 1) / 1000)) - octave.at(Vec3(float(i) / 1000))));
    CHECK(steepest < 0.01f);
}

TEST_CASE("textures combine") {
    const Value product = typed("product", {{"factors", Value::list({typed("vertex_color"), Vec3(1, 2, 0), 0.5})}});
    CHECK(near(made_texture(product).colour({.vertex_colour = Rgb(0.5f)}), {0.25f, 0.5f, 0}));
    const Texture mask = made_texture(typed("threshold", {{"input", typed("vertex_color")}, {"level", 0.3}}));
    CHECK(mask.scalar({.vertex_colour = Rgb(0.29f)}) == 0);
    CHECK(mask.scalar({.vertex_colour = Rgb(0.31f)}) == 1);
}

}  // namespace
}  // namespace kaustik::test
