#include "tests/integrators/cases.h"

namespace kaustik::test {

// What the format has for the sake of other renderers' scenes works in every integrator.

namespace {

TEST_CASE("a lamp that emits from both sides lights a floor with its back" * doctest::test_suite("slow")) {
    const auto lit_by = [](const char* lamp) {
        return small_scene(
            over_floor,
            R"("shapes": [)" + floor_of(0.5) +
                fmt::format(
                    R"(, {{"type": "quad", "corner": [-1, 1, -1], "edge_u": [0, 0, 2], "edge_v": [2, 0, 0], "emission": 2, {}}}])",
                    lamp));
    };
    const Image expected = render(lit_by(R"("flip": true)"), "path", 256);
    const std::string upwards = lit_by(R"("material": {"type": "diffuse", "albedo": 0, "emission_sides": "both"})");
    check_against(expected, upwards, {"path", "whitted", "light", "bdpt", "vcm", "sppm", "photon", "radiosity"},
                  {.effort = 2});
    CHECK(relative_error(mean_colour(render(upwards, "raster", 16)), mean_colour(expected)) < 0.05f);
}

TEST_CASE("a mirrored camera with clipping planes shows the same in every integrator" * doctest::test_suite("slow")) {
    // The near plane cuts away a lid, which is over the lamp. The far one cuts away the floor.
    const std::string shapes =
        R"("shapes": [)" + floor_of(0.5) + R"(], "lights": [{"type": "point", "position": [0.5, 0.3, 0]}])";
    const std::string lid =
        R"({"type": "quad", "corner": [-9, 0.4, -9], "edge_u": [0, 0, 18], "edge_v": [18, 0, 0], "material": {"type": "diffuse", "albedo": 0}}, )";
    const Image plain = render(small_scene(over_floor, shapes), "path", 64);
    Image expected = plain;
    for (int y = 0; y < plain.height; ++y)
        for (int x = 0; x < plain.width; ++x)
            expected.set_rgb(size_t(y) * plain.width + x, plain.rgb(plain.width - 1 - x, y));

    const std::string covered = std::string(shapes).insert(shapes.find('[') + 1, lid);
    const std::string mirrored = small_scene(over_floor + std::string(R"(, "mirror": true, "near": 0.2)"), covered);
    check_against(expected, mirrored, {"path", "whitted", "light", "bdpt", "vcm", "sppm", "photon", "radiosity"},
                  {.effort = 2});
    CHECK(worst_block_error(render(mirrored, "raster", 16), expected, 4) < 0.03f);
    for (const char* integrator : {"path", "light", "bdpt", "raster"})
        CHECK(is_black(mean_colour(render(mirrored, integrator, 2, {"camera.far=0.45"}))));
}

TEST_CASE("light paths start in a medium that walls hold on all sides but one" * doctest::test_suite("slow")) {
    const auto room = [](const std::string& boundary) {
        return small_scene(R"("position": [0, 0, 3], "look_at": [0, 0, 0], "fov": 40)", R"("shapes": [
            {"type": "triangles", "points": [[-1, -1, -1], [1, -1, -1], [1, 1, -1], [-1, 1, -1], [-1, -1, 1], [1, -1, 1], [1, 1, 1], [-1, 1, 1]],
             "faces": [[0, 1, 2], [0, 2, 3], [0, 4, 5], [0, 5, 1], [1, 5, 6], [1, 6, 2], [2, 6, 7], [2, 7, 3], [3, 7, 4], [3, 4, 0]]},
            {"type": "quad", "corner": [-0.2, 0.9, -0.2], "edge_u": [0.4, 0, 0], "edge_v": [0, 0, 0.4], "emission": 5},
            {"material": {"type": "medium", "absorption": 0.7}, )" + boundary + "}]");
    };
    const std::string closed = room(R"("type": "box", "min": [-1.01, -1.01, -1.01], "max": [1.01, 1.01, 1])");
    const std::string open = room(R"("type": "quad", "corner": [-1, -1, 1], "edge_u": [2, 0, 0], "edge_v": [0, 2, 0])");
    check_against(render(closed, "path", 256), open, {"light", "bdpt"}, {.effort = 2});
    // With so few photons, these two blur the corners alike in both rooms.
    for (const char* integrator : {"vcm", "sppm"})
        check_against(render_quickly(closed, integrator), open, {integrator}, {.mean_tolerance = 0.005f});
}

TEST_CASE("crossing a surface that counts as a bounce uses one up, on the way to the camera or to a light" *
          doctest::test_suite("slow")) {
    // A lamp of intensity 1 is 1 over the floor. Sheets hang under the camera, and between it and the lamp.
    const auto sheet = [](double height, const char* material) {
        return fmt::format(R"(, {{"type": "quad", "corner": [-9, {}, -9], "edge_u": [0, 0, 18], "edge_v": [18, 0, 0],
                                  "material": {{"counts_as_bounce": true, {}}}}})",
                           height, material);
    };
    const std::string scene =
        small_scene(over_floor, R"("shapes": [)" + floor_of(0.5) + sheet(0.2, R"("type": "diffuse", "opacity": 0)") +
                                    sheet(0.7, R"("type": "medium")") +
                                    R"(], "lights": [{"type": "point", "position": [0, 1, 0]}])");
    const Image lit = picture_of([](float x, float z) { return Rgb(0.5f / pi * std::pow(1 + x * x + z * z, -1.5f)); });
    const Names integrators{"path", "whitted", "light", "bdpt", "vcm", "sppm", "photon"};
    check_against(lit, scene, integrators,
                  {.mean_tolerance = 0.03f, .overrides = {"integrator.max_bounces=4"}, .effort = 2});
    for (const std::string& integrator : integrators) {
        CAPTURE(integrator);
        CHECK(is_black(mean_colour(render_quickly(scene, integrator, {"integrator.max_bounces=3"}))));
    }
}

TEST_CASE("a dense white cloud that scatters forwards cannot be seen against an even sky" *
          doctest::test_suite("slow")) {
    const std::string scene = small_scene(
        R"("position": [0, 0, 4], "look_at": [0, 0, 0], "fov": 20)",
        R"("shapes": [{"type": "sphere", "material": {"type": "medium", "scattering": 20, "anisotropy": 0.85}}], "lights": [{"type": "environment"}])");
    CHECK(relative_error(mean_colour(render(scene, "path", 16)), Rgb(1)) < 0.02f);
}

TEST_CASE("each falloff of a spot has its value halfway, and its power") {
    const float ramp =
        (std::cos(radians(30)) - std::cos(radians(40))) / (std::cos(radians(20)) - std::cos(radians(40)));
    const std::pair<const char*, float> laws[]{
        {"smooth", ramp * ramp * (3 - 2 * ramp)}, {"linear", 0.5f}, {"quartic", square(square(ramp))}};
    for (const auto& [law, halfway] : laws) {
        const LoadedScene scene(
            small_scene(over_floor, fmt::format(R"("lights": [{{"type": "spot", "position": [0, 0, 0],
            "direction": [0, 0, 1], "inner_angle": 20, "outer_angle": 40, "falloff": "{}"}}])",
                                                law)));
        const Light& spot = *scene.job.scene->lights.all().at(0);
        const auto toward = [&](float angle) {
            return spot.sample({Vec3(std::sin(angle), 0, std::cos(angle))}, {}).radiance.x;
        };
        CHECK(toward(radians(30)) == doctest::Approx(halfway).epsilon(1e-3));
        double power = 0;
        for (int i = 0; i < 1000; ++i)
            power += toward((float(i) + 0.5f) / 1000) * std::sin((i + 0.5) / 1000) * 2 * pi / 1000;
        CHECK(spot.power() == doctest::Approx(power).epsilon(1e-3));
    }
}

TEST_CASE("the physical sky is as bright as Hosek and Wilkie's") {
    // From Mitsuba 3.9.1's sunsky, for turbidity 3 and a sun 50° high, in its unit of 106.857 of ours.
    const Rgb mean_sky = Rgb(0.070f, 0.107f, 0.169f) * 106.857f, sunlight = Rgb(1.482f, 1.228f, 0.921f) * 106.857f;
    const LoadedScene scene(
        small_scene(over_floor, R"("lights": [{"type": "sky", "up": [0, 0, 1], "sun_direction": [0.643, 0, 0.766]}])"));
    const auto lights = scene.job.scene->lights.distant();
    REQUIRE(lights.size() == 2);
    CHECK(lights[0]->fluence() == doctest::Approx(2 * pi * mean(mean_sky)).epsilon(0.06));
    CHECK(lights[1]->fluence() == doctest::Approx(mean(sunlight)).epsilon(0.06));
    const Rgb zenith = lights[0]->radiance({0, 0, 1});
    CHECK(zenith.z > 2 * zenith.x);
    CHECK(mean(lights[0]->radiance({0.6f, 0, 0.8f})) > 2 * mean(lights[0]->radiance({-0.6f, 0, 0.8f})));
    CHECK(is_black(lights[0]->radiance({0.6f, 0, -0.8f})));
}

}  // namespace
}  // namespace kaustik::test
