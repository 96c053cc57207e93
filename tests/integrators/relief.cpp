#include "tests/integrators/cases.h"

namespace kaustik::test {
namespace {

/// A normal that leans by 27 degrees.
const LoadedScene::Files leaning{{"tilt.ppm", "P3 1 1 255 185 128 242\n"}};
const std::string normal_map = R"("normal_map": {"type": "image", "file": "tilt.ppm"})";

TEST_CASE("a white ball with a normal map cannot be seen against an even sky") {
    for (const char* material : {R"("type": "diffuse", "albedo": 1)", R"("type": "mirror")"}) {
        const std::string scene = small_scene(
            R"("position": [0, 0, 4], "look_at": [0, 0, 0], "fov": 24)",
            fmt::format(
                R"("lights": [{{"type": "environment"}}], "shapes": [{{"type": "sphere", "material": {{{}, {}}}}}])",
                material, normal_map));
        check_against(uniform_picture(Rgb(1)), scene, {"path", "bdpt"}, {0.01f, 0.03f, {}, leaning});
    }
}

TEST_CASE("with 'below_horizon' absorb, a tilted floor loses the sky that the tilt hides") {
    const std::string scene =
        small_scene(over_floor, R"("lights": [{"type": "environment"}], "shapes": [{"type": "plane",
        "material": {"type": "diffuse", "albedo": 1, "below_horizon": "absorb", )" +
                                    normal_map + "}}]");
    const float cosine = normalize(Vec3(185, 128, 242) * (2.f / 255) - Vec3(1)).z;
    check_against(uniform_picture(Rgb((1 + cosine) / 2)), scene, {"path"}, {0.01f, 0.03f, {}, leaning});
}

TEST_CASE("paths from the lights carry as much over a normal map as paths from the camera" *
          doctest::test_suite("slow")) {
    for (const std::string material : {R"("type": "diffuse")", R"("type": "plastic", "albedo": 0.5, "roughness": 0.6)",
                                       R"("type": "mirror", "reflectance": 0.6, "roughness": 0.7)"}) {
        CAPTURE(material);
        const std::string scene = small_scene(
            R"("position": [0.1, 0.2, 0.3], "look_at": [1, -0.5, -1], "fov": 80)",
            fmt::format(
                R"("lights": [{{"type": "point", "position": [-0.3, 0.6, 0.1]}}], "shapes": [{{"type": "box", "min": [-1, -1, -1], "max": [1, 1, 1], "flip": true,
                           "material": {{{}, {}}}}}])",
                material, normal_map));
        // The clamp is for the one path in a million that grazes a wall, and is magnified thousands of times.
        check_against(render(scene, "path", 256, {}, leaning), scene,
                      material.ends_with("diffuse\"") ? global_integrators : Names{"light", "bdpt", "vcm"},
                      {0.03f, 0.12f, {"film.clamp=50"}, leaning, 8});
    }
}

TEST_CASE("bumps look the same on a floor of any size") {
    const auto floor = [](double side, const std::string& map) {
        return render(
            small_scene(
                R"("type": "orthographic", "position": [0, 0.5, 0], "look_at": [0, 0, 0], "up": [0, 0, -1], "height": 0.4)",
                fmt::format(
                    R"("lights": [{{"type": "directional", "direction": [1, -0.6, 0]}}], "shapes": [{{"type": "quad", "corner": [-{0}, 0, -{0}],
                "edge_u": [0, 0, {1}], "edge_v": [{1}, 0, 0], "material": {{"type": "diffuse", "bump_height": 0.02, "bump_map": {2}}}}}])",
                    side / 2, side, map)),
            "whitted", 4, {},
            {{"ripples.pgm", "P2 4 4 255 0 0 0 0 128 128 128 128 255 255 255 255 128 128 128 128\n"}});
    };
    for (
        const std::string map :
        {R"({"type": "noise", "scale": 10, "octaves": 1})",
         R"({"type": "image", "file": "ripples.pgm", "scale": 10, "mapping": {"type": "planar", "edge_u": [0, 0, 1], "edge_v": [1, 0, 0]}})"})
        CHECK(worst_block_error(floor(1000, map), floor(1, map), 16) < 0.03f);
    const auto by_uv = [&](double side) {
        return floor(side, fmt::format(R"({{"type": "image", "file": "ripples.pgm", "scale": {}}})", 4 * side));
    };
    CHECK(worst_block_error(by_uv(200), by_uv(1), 4) < 0.05f);
}

}  // namespace
}  // namespace kaustik::test
