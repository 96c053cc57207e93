#include "tests/integrators/room_of_everything.h"

namespace kaustik::test {
namespace {

TEST_CASE("integrators agree on every material, normal maps, a thin lens and mixed lights" *
          doctest::test_suite("slow")) {
    const std::string scene = room_of_everything();
    const LoadedScene::Files& files = files_of_the_room;
    const Image expected = render(scene, "path", 1024, {}, files);
    for (const std::string& integrator : from_both_ends) {
        CAPTURE(integrator);
        const Image image = render_quickly(scene, integrator, {}, files, integrator == "sppm" ? 32 : 6);
        CHECK(relative_error(mean_colour(image), mean_colour(expected)) < (integrator == "photon" ? 0.04f : 0.02f));
        CHECK(worst_block_error(image, expected, 4) < 0.1f);
    }
}

TEST_CASE("integrators agree on motion blur" * doctest::test_suite("slow")) {
    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(0.7) + R"(,
        {"type": "box", "min": [-0.8, 0.1, -0.8], "max": [-0.2, 0.3, 0], "motion": [
            {"time": 0, "transform": [{"translate": [0, 0, 0]}]}, {"time": 1, "transform": [{"translate": [0.9, 0, 0]}]}]},
        {"type": "sphere", "center": [0.6, 1, 0], "radius": 0.2, "emission": 20, "motion": [
            {"time": 0, "transform": [{"rotate": {"axis": [0, 1, 0], "degrees": 0}}]},
            {"time": 1, "transform": [{"rotate": {"axis": [0, 1, 0], "degrees": 120}}]}]}])");
    check_against(render(scene, "path", 256), scene, {"light", "bdpt", "vcm", "sppm"}, {.effort = 2});
}

TEST_CASE("an integrator names what it cannot show") {
    const std::string scene = small_scene(
        over_floor, R"("fog": {"scattering": 0.1}, "shapes": [{"type": "sphere", "material": {"type": "mirror"}}],
        "lights": [{"type": "point", "position": [0, 3, 0]}, {"type": "ambient", "radiance": 0.1}])");
    const auto warnings_of = [&](const std::string& integrator) {
        std::string all;
        for (const std::string& warning : LoadedScene(scene, {"integrator.type=" + integrator}).context.warnings.take())
            all += warning;
        return all;
    };
    for (const std::string& integrator : global_integrators)
        CHECK(warnings_of(integrator).find(integrator + ": the 'ambient' light") != std::string::npos);
    CHECK(warnings_of("whitted").find("whitted: media") != std::string::npos);
    CHECK(warnings_of("light").find("mirrors") != std::string::npos);
    CHECK(warnings_of("sppm").find("sppm: media") != std::string::npos);
}

TEST_CASE("path and bdpt name the caustics that they drop, and no others") {
    const auto warns = [](const std::string& integrator, const std::string& glass, const std::string& light,
                          const Names& more = {}) {
        const std::string scene = small_scene(
            over_floor, R"("shapes": [)" + floor_of(0.5) + R"(, {"type": "box", "material": {"type": "dielectric"}, )" +
                            glass + R"(}], "lights": [)" + light + "]");
        const Names warnings = LoadedScene(scene, more + ("integrator.type=" + integrator)).context.warnings.take();
        return !warnings.empty() && warnings[0].starts_with(integrator + ": the caustics");
    };
    const std::string above_camera = R"("min": [-1, 1, -1], "max": [1, 1.1, 1])",
                      below_camera = R"("min": [-1, 0.2, -1], "max": [1, 0.3, 1])";
    const std::string lamp = R"({"type": "point", "position": [0, 3, 0]})";
    CHECK(warns("path", above_camera, lamp));
    CHECK(warns("path", above_camera, R"({"type": "directional", "direction": [0, -1, 0]})"));
    CHECK(!warns("path", above_camera, lamp, {"integrator.max_bounces=1"}));
    CHECK(!warns("path", above_camera, R"({"type": "environment"})"));
    CHECK(!warns("path", above_camera, R"({"type": "spot", "position": [0, 3, 0], "direction": [0, 1, 0]})"));
    CHECK(!warns("bdpt", above_camera, lamp));
    CHECK(warns("bdpt", below_camera, lamp));
    CHECK(!warns("vcm", below_camera, lamp));
}

}  // namespace
}  // namespace kaustik::test
