#include "tests/integrators/cases.h"

namespace kaustik::test {
namespace {

/// A room with a ball of every material, a normal map, a bump map, a thin lens and lights of several kinds.
std::string room_of_everything() {
    const Names materials{
        R"("type": "phong", "diffuse": 0.3, "specular": 0.4, "exponent": 20)",
        R"("type": "blinn_phong", "diffuse": [0.5, 0.2, 0.1], "specular": 0.3, "exponent": 40)",
        R"("type": "mirror", "reflectance": 0.8)",
        R"("type": "conductor", "metal": "gold", "roughness": 0.5, "roughness_v": 0.3)",
        R"("type": "conductor", "metal": "copper", "roughness": 0.5, "distribution": "beckmann")",
        R"("type": "dielectric", "ior": 1.5, "abbe": 30, "absorption": [1, 0, 2])",
        R"("type": "dielectric", "ior": 1.4, "roughness": 0.5)",
        R"("type": "thin_dielectric", "ior": 1.5)",
        R"("type": "plastic", "albedo": [0.1, 0.3, 0.7])",
        R"("type": "principled", "base_color": [0.8, 0.2, 0.2], "roughness": 0.5, "clearcoat": 1)",
        R"("type": "principled", "base_color": 0.9, "roughness": 0.6, "metallic": 0.3, "transmission": 0.7)",
        R"("type": "mix", "materials": [{"type": "diffuse"}, {"type": "mirror"}], "amount": 0.4)",
        R"("type": "subsurface", "color": [0.8, 0.6, 0.4], "mean_free_path": 0.1)",
        R"("type": "medium", "scattering": 6, "absorption": 1, "anisotropy": 0.4)",
        R"("type": "diffuse", "albedo": {"type": "checker"}, "opacity": 0.6)",
        R"("type": "diffuse", "bump_map": {"type": "noise"}, "bump_height": 0.02)"};
    std::string shapes = R"(
        {"type": "box", "min": [-1.2, -0.01, -1.2], "max": [1.2, 2, 1.2]},
        {"type": "quad", "corner": [-1.2, 0, -1.2], "edge_u": [0, 0, 2.4], "edge_v": [2.4, 0, 0],
         "material": {"type": "diffuse", "albedo": 0.6, "normal_map": {"type": "image", "file": "tilt.ppm"}}},
        {"type": "quad", "corner": [-0.8, 1.99, -0.8], "edge_u": [1.6, 0, 0], "edge_v": [0, 0, 1.6], "emission": 3},
        {"type": "sphere", "center": [-0.9, 1.4, 0.9], "radius": 0.25, "emission": [4, 2, 1]})";
    for (int i = 0; i < int(materials.size()); ++i) {
        const int column = i % 4, row = i / 4;
        shapes += fmt::format(R"(, {{"type": "sphere", "center": [{}, 0.25, {}], "radius": 0.2, "material": {{{}}}}})",
                              0.5 * column - 0.75, 0.5 * row - 0.75, materials[i]);
    }
    // Path tracing cannot follow a point light through glass, so this one shines on the ceiling.
    return small_scene(
        R"("position": [0, 1.9, 0], "look_at": [0, 0, 0], "up": [0, 0, -1], "fov": 60, "aperture_radius": 0.05)",
        R"("shapes": [)" + shapes + R"(], "lights": [{"type": "spot", "position": [1, 1.2, -1],
                          "direction": [0, 1, 0], "intensity": [2, 6, 12], "inner_angle": 20, "outer_angle": 40}])");
}

TEST_CASE("integrators agree on every material, normal maps, a thin lens and mixed lights" *
          doctest::test_suite("slow")) {
    const std::string scene = room_of_everything();
    const LoadedScene::Files files{{"tilt.ppm", "P3 2 1 255 160 128 250 110 150 252\n"}};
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
