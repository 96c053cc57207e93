#include "tests/integrators/cases.h"

namespace kaustik::test {
namespace {

const std::string endless_floor = R"({"type": "plane", "material": {"type": "diffuse", "albedo": 0.5}})";

TEST_CASE("a disk lights an endless floor as its form factor says, however it is made") {
    const Image expected = picture_of([](float x, float z) {
        const float height2 = 1, radius2 = 0.64f, offset2 = x * x + z * z, sum = height2 + offset2 + radius2;
        return Rgb(0.5f * 3 * (1 - (sum - 2 * radius2) / std::sqrt(sum * sum - 4 * radius2 * offset2)) / 2);
    });
    const Names lamps{R"({"type": "disk", "center": [0, 1, 0], "normal": [0, -1, 0], "radius": 0.8, "emission": 3})",
                      // The cut face of a cone, most of whose plane is cut away.
                      R"({"type": "csg", "operation": "difference", "material": {"type": "diffuse", "albedo": 0},
                          "shapes": [{"type": "cone", "base": [0, 0, 0], "top": [0, 2, 0], "radius": 1.6},
                                     {"type": "plane", "point": [0, 1, 0], "emission": 3}]})"};
    for (const std::string& lamp : lamps) {
        CAPTURE(lamp);
        const std::string scene = small_scene(over_floor, R"("shapes": [)" + endless_floor + ", " + lamp + "]");
        check_against(expected, scene, {"whitted", "path", "bdpt"});
        check_against(expected, scene, {"light", "sppm"}, {.effort = 4});
    }
}

TEST_CASE("a shape of any kind emits the watts that it is given") {
    const Names lamps{R"("type": "cylinder", "radius": 0.3)", R"("type": "cone", "top_radius": 0.2)",
                      R"("type": "csg", "operation": "intersection", "transform": [{"scale": [1, 0.5, 1]}], "shapes": [
                         {"type": "sphere", "transform": [{"scale": [1, 2, 1]}]}, {"type": "box", "min": [0, 0, 0], "max": [1, 1, 1]}])"};
    for (const std::string& lamp : lamps) {
        CAPTURE(lamp);
        // All of its power lands on a sphere around it, whose mean radiance the panorama shows.
        const std::string scene =
            small_scene(R"("type": "panoramic", "position": [0, 0, 50], "look_at": [0, 0, 0])",
                        R"("shapes": [{"type": "sphere", "radius": 100, "material": {"type": "diffuse", "albedo": 0.5}},
                          {"watts": 1e6, )" +
                            lamp + "}]");
        // After many bounces the wall is even: what is reflected twice or more is the same everywhere.
        const Rgb all = mean_colour(render(scene, "path", 128, {"integrator.max_bounces=2"}));
        const Rgb direct = mean_colour(render(scene, "path", 128, {"integrator.max_bounces=1"}));
        CHECK(relative_error(all - direct, Rgb(0.25f * 1e6f / (4 * pi * 1e4f) / pi)) < 0.03f);
    }
}

TEST_CASE("integrators agree on every kind of shape, under a sky and on an endless floor" *
          doctest::test_suite("slow")) {
    const std::string scene = small_scene(R"("position": [0, 3, 2.5], "look_at": [0, 0, 0])", R"(
        "lights": [{"type": "environment", "radiance": 0.3}, {"type": "directional", "direction": [1, -2, 0]}],
        "shapes": [)" + endless_floor + R"(,
        {"type": "torus", "center": [0, 1, -0.5], "radius": 0.3, "tube_radius": 0.1, "emission": [4, 2, 1]},
        {"type": "cone", "base": [-0.9, 0, -0.6], "top": [-0.9, 0.7, -0.6], "radius": 0.4},
        {"type": "cylinder", "base": [0.9, 0, -0.6], "top": [0.9, 0.5, -0.6], "radius": 0.3, "caps": false},
        {"type": "csg", "operation": "difference", "shapes": [{"type": "box", "min": [-1.1, 0, 0.2], "max": [-0.4, 0.4, 0.9]},
            {"type": "sphere", "center": [-0.75, 0.4, 0.55], "radius": 0.3, "material": {"type": "diffuse", "albedo": [0.8, 0.2, 0.1]}}]},
        {"type": "csg", "operation": "union", "emission": 1, "shapes": [{"type": "sphere", "center": [0, 0.2, 0.6], "radius": 0.2},
            {"type": "sphere", "center": [0.1, 0.3, 0.6], "radius": 0.2}]},
        {"type": "implicit", "resolution": 12, "field": {"type": "capsule", "base": [0.6, 0.2, 0.3], "top": [0.9, 0.2, 0.8], "radius": 0.2}}])");
    const Image expected = render(scene, "path", 512);
    check_against(expected, scene, from_both_ends + "light", {.mean_tolerance = 0.03f, .effort = 6});
    const Image solved = render(scene, "radiosity", 16, {"integrator.resolution=16", "integrator.subdivisions=1"});
    CHECK(relative_error(mean_colour(solved), mean_colour(expected)) < 0.03f);
    CHECK(worst_block_error(solved, expected, 2) < 0.08f);
}

TEST_CASE("a camera is under an endless sheet of water, however far from the other shapes") {
    const std::string scene =
        small_scene(R"("position": [900, -1, 0], "look_at": [900, 0, 0], "up": [1, 0, 0], "fov": 1)", R"(
        "lights": [{"type": "environment"}],
        "shapes": [{"type": "sphere"}, {"type": "plane", "material": {"type": "dielectric", "ior": 1, "absorption": 1}}])");
    CHECK(relative_error(mean_colour(render(scene, "path", 4)), Rgb(std::exp(-1.f))) < 0.01f);
}

}  // namespace
}  // namespace kaustik::test
