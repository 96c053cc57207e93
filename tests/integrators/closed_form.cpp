#include "tests/integrators/cases.h"

namespace kaustik::test {
namespace {

const std::string in_the_middle = R"("position": [0.1, -0.1, 0.2], "look_at": [1, 0.4, -1], "fov": 100)";

/// A closed room whose walls emit 1.
std::string glowing_room(const std::string& albedo, const std::string& more_shapes = "", const std::string& more = "") {
    return small_scene(in_the_middle, R"("shapes": [{"type": "sphere", "flip": true, "emission": 1,
                                          "material": {"type": "diffuse", "albedo": )" +
                                          albedo + "}}" + more_shapes + "]" + more);
}

/// Of a unit-radiance rectangle with one corner straight above the point (Siegel and Howell's configuration factor,
/// times π).
float irradiance_under_corner(float a, float b, float height) {
    const auto term = [&](float p, float q) {
        return p / std::hypot(p, height) * std::atan(q / std::hypot(p, height));
    };
    return (term(a, b) + term(b, a)) / 2;
}

TEST_CASE("a glowing room sums a geometric series" * doctest::test_suite("slow")) {
    check_against(uniform_picture({1 / 0.7f, 2, 1 / 0.3f}), glowing_room("[0.3, 0.5, 0.7]"), global_integrators);
}

TEST_CASE("max_bounces cuts the series after so many terms" * doctest::test_suite("slow")) {
    float sum = 0;
    for (int bounces = 0; bounces <= 3; ++bounces) {
        CAPTURE(bounces);
        sum += std::pow(0.8f, float(bounces));
        check_against(uniform_picture(Rgb(sum)), glowing_room("0.8"), global_integrators,
                      {.overrides = {fmt::format("integrator.max_bounces={}", bounces)}});
    }
}

TEST_CASE("whitted stops after direct light") {
    check_against(uniform_picture(Rgb(1.8f)), glowing_room("0.8"), {"whitted"});
}

TEST_CASE("a point light falls off with the cube law of a plane") {
    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(0.6) + R"(],
        "lights": [{"type": "point", "position": [0.3, 0.7, -0.4], "intensity": [1, 2, 3]}])");
    const Image expected = picture_of([](float x, float z) {
        return Rgb(1, 2, 3) * (0.6f * inv_pi * irradiance_from({0.3f, 0.7f, -0.4f}, x, z));
    });
    check_against(expected, scene, global_integrators + "whitted");
}

TEST_CASE("a rectangular lamp gives the irradiance of its form factor") {
    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(0.5) + R"(,
        {"type": "quad", "corner": [-0.8, 0.6, 0], "edge_u": [1, 0, 0], "edge_v": [0, 0, 0.7], "emission": 4}])");
    const Image expected = picture_of([](float x, float z) {
        const auto to = [&](float far_x, float far_z) { return irradiance_under_corner(far_x - x, far_z - z, 0.6f); };
        return Rgb(4 * 0.5f * inv_pi * (to(0.2f, 0.7f) - to(-0.8f, 0.7f) - to(0.2f, 0) + to(-0.8f, 0)));
    });
    check_against(expected, scene, global_integrators + "whitted");
}

TEST_CASE("a mirror adds the light of the lamp's image" * doctest::test_suite("slow")) {
    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(0.01) + R"(,
        {"type": "quad", "corner": [-2, 1, -2], "edge_u": [4, 0, 0], "edge_v": [0, 0, 4], "material": {"type": "mirror", "reflectance": 0.8}}],
        "lights": [{"type": "point", "position": [0.2, 0.9, 0], "intensity": 100}])");
    const Image expected = picture_of([](float x, float z) {
        return Rgb(inv_pi * (irradiance_from({0.2f, 0.9f, 0}, x, z) + 0.8f * irradiance_from({0.2f, 1.1f, 0}, x, z)));
    });
    check_against(expected, scene, from_both_ends + "light", {.mean_tolerance = 0.03f, .effort = 2});
}

TEST_CASE("a tinted pane passes the sum of its inner reflections") {
    const std::string scene = small_scene(over_floor, R"("shapes": [
        {"type": "quad", "corner": [-2, 0, -2], "edge_u": [0, 0, 4], "edge_v": [4, 0, 0], "emission": 1},
        {"type": "box", "min": [-2, 0.1, -2], "max": [2, 0.3, 2], "material": {"type": "dielectric", "ior": 2, "absorption": [0, 1, 4]}}])");
    const auto passing = [](float absorption) {
        const float reflected = 1.f / 9, once = std::exp(-0.2f * absorption);
        return square(1 - reflected) * once / (1 - square(reflected * once));
    };
    check_against(uniform_picture({passing(0), passing(1), passing(4)}), scene, from_both_ends + "path" + "whitted");
}

TEST_CASE("whitted's shadow rays are dimmed by glass") {
    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(1) + R"(,
        {"type": "box", "min": [-2, 1, -2], "max": [2, 1.5, 2], "material": {"type": "dielectric", "ior": 1.5, "absorption": 2}}],
        "lights": [{"type": "directional", "direction": [0, -1, 0], "irradiance": 3}])");
    check_against(uniform_picture(Rgb(3 * inv_pi * square(0.96f) * std::exp(-1.f))), scene, {"whitted"},
                  {1e-3f, 1e-3f});
    CHECK(is_black(mean_colour(render(scene, "whitted", 1, {"integrator.glass_shadows=false"}))));
}

TEST_CASE("whitted's adaptive antialiasing finds how much of a pixel an edge covers") {
    const std::string scene = small_scene(over_floor, R"("shapes": [
        {"type": "quad", "corner": [-3, 0, -3], "edge_u": [0, 0, 6], "edge_v": [3.3, 0, 0], "emission": 1}])");
    const Names adaptive{"film.filter=box", "integrator.antialias_contrast=0.05", "integrator.antialias_rays=64"};
    const Image image = render(scene, "whitted", 1, adaptive);
    for (int x = 0; x < 16; ++x) CHECK(std::abs(image.rgb(x, 5).x - std::clamp(10.4f - float(x), 0.f, 1.f)) < 0.02f);
    for (const std::string filter : {"gaussian", "mitchell"})
        CHECK(worst_block_error(render(scene, "whitted", 64, adaptive + ("film.filter=" + filter)),
                                render(scene, "whitted", 2048, {"film.filter=" + filter}), 8) < 0.05f);
}

TEST_CASE("whitted drops rays by depth and by contribution") {
    // Between two glowing half-mirrors, each bounce adds half as much as the one before.
    const std::string scene =
        small_scene(over_floor, R"("materials": {"half": {"type": "mirror", "reflectance": 0.5}}, "shapes": [
        {"type": "box", "min": [-2, 0, -2], "max": [2, 1, 2], "flip": true, "emission": 1, "material": "half"}])");
    CHECK(mean_colour(render(scene, "whitted", 1, {"integrator.max_bounces=2"})).x == doctest::Approx(1.75));
    CHECK(mean_colour(render(scene, "whitted", 1, {"integrator.min_contribution=0.1"})).x == doctest::Approx(1.875));
}

TEST_CASE("a camera in glass sees the sky brighter by the index squared, and nothing past the critical angle") {
    const std::string scene = R"({"film": {"width": 16, "height": 16},
        "camera": {"position": [0, 0, 0], "look_at": [0, 1, 0], "up": [0, 0, 1], "fov": 1},
        "shapes": [{"type": "quad", "corner": [-9, 1, -9], "edge_u": [0, 0, 18], "edge_v": [18, 0, 0], "material": {"type": "dielectric", "ior": 1.5}},
                   {"type": "quad", "corner": [-99, -1, -99], "edge_u": [0, 0, 198], "edge_v": [198, 0, 0], "material": {"type": "diffuse", "albedo": 0}}],
        "lights": [{"type": "environment"}]})";
    check_against(uniform_picture(Rgb(0.96f * 2.25f)), scene, {"whitted", "path"});
    for (const char* integrator : {"whitted", "path"})
        CHECK(is_black(mean_colour(render(scene, integrator, 4, {"camera.look_at=[1,1,0]"}))));
}

TEST_CASE("nested dielectrics meet with their relative index") {
    // From below: a lamp, then glass of index 2 that holds a slab of index 1.25. The reflections add up as for a pile
    // of plates.
    const std::string scene = small_scene(over_floor, R"("shapes": [
        {"type": "quad", "corner": [-2, 0, -2], "edge_u": [0, 0, 4], "edge_v": [4, 0, 0], "emission": 1},
        {"type": "box", "min": [-3, 0.1, -3], "max": [3, 0.4, 3], "material": {"type": "dielectric", "ior": 2}},
        {"type": "box", "min": [-2, 0.2, -2], "max": [2, 0.3, 2], "material": {"type": "dielectric", "ior": 1.25}}])");
    const auto odds = [](float a, float b) { return square((a - b) / (a + b)) / (1 - square((a - b) / (a + b))); };
    check_against(uniform_picture(Rgb(1 / (1 + 2 * odds(2, 1) + 2 * odds(2, 1.25f)))), scene,
                  {"whitted", "path", "bdpt"}, {0.01f});
    // With a higher priority the glass fills the slab's place too.
    check_against(uniform_picture(Rgb(1 / (1 + 2 * odds(2, 1)))), scene, {"whitted", "path", "bdpt"},
                  {.mean_tolerance = 0.01f, .overrides = {"shapes.1.material.priority=1"}});
}

TEST_CASE("what loses no light is invisible in a glowing room" * doctest::test_suite("slow")) {
    const auto ball_of = [](const std::string& material) {
        return R"(, {"type": "sphere", "center": [0.35, 0.05, -0.2], "radius": 0.35, "material": )" + material + "}";
    };
    const Image even = uniform_picture(Rgb(2));
    const std::string fog = R"(, "fog": {"scattering": [0.5, 1, 2], "anisotropy": 0.6})";
    check_against(even, glowing_room("0.5", "", fog), from_both_ends + "path", {.mean_tolerance = 0.03f, .effort = 3});
    // Light tracing has unbounded variance in the fog right before a pinhole, so it gets a parallel view.
    const std::string parallel =
        R"(camera={"type": "orthographic", "position": [0, 0, 0], "look_at": [1, 0, 0], "height": 1.3})";
    check_against(even, glowing_room("0.5", "", fog), {"light"}, {.mean_tolerance = 0.03f, .overrides = {parallel}});
    check_against(even, glowing_room("0.5", ball_of(R"({"type": "medium", "scattering": 4})")), global_integrators,
                  {0.03f});
    check_against(even, glowing_room("0.5", ball_of(R"({"type": "diffuse", "albedo": 1, "opacity": 0.4})")),
                  global_integrators, {0.03f});
    check_against(even, glowing_room("0.5", ball_of(R"({"type": "dielectric", "ior": 1.6, "abbe": 20})")),
                  from_both_ends + "path", {.mean_tolerance = 0.04f, .effort = 2});
}

TEST_CASE("a lamp inside an absorbing shape is dimmed in every direction of transport") {
    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(1) + R"(,
        {"type": "sphere", "center": [0, 1, 0], "radius": 0.4, "material": {"type": "medium", "absorption": [0, 1, 3]}}],
        "lights": [{"type": "point", "position": [0, 1, 0]}])");
    const Image expected = picture_of([](float x, float z) {
        return Rgb(1, std::exp(-0.4f), std::exp(-1.2f)) * (inv_pi * irradiance_from({0, 1, 0}, x, z));
    });
    check_against(expected, scene, {"whitted", "path", "light", "bdpt"});
}

TEST_CASE("ambient occlusion under a ceiling is the squared ratio of height and distance") {
    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(0.5) + R"(,
        {"type": "quad", "corner": [-9, 1, -9], "edge_u": [18, 0, 0], "edge_v": [0, 0, 18]}])");
    CHECK(mean_colour(render(scene, "ao", 64, {"integrator.distance=2"})).x == doctest::Approx(0.25).epsilon(0.005));
    CHECK(mean_colour(render(scene, "ao", 4, {"integrator.distance=0.9"})).x == 1);
}

}  // namespace
}  // namespace kaustik::test
