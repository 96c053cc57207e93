// Faults that users have reported in other renderers.

#include "tests/integrators/cases.h"

namespace kaustik::test {
namespace {

const std::string lamp_over_floor =
    R"({"type": "quad", "corner": [-0.6, 0.7, -0.2], "edge_u": [0.9, 0, 0], "edge_v": [0, 0, 0.6], "emission": 5})";

/// A ball of `bands` × 2·`bands` faces about the origin, with the sphere's normals.
std::string coarse_ball(int bands) {
    std::string text;
    for (int ring = 0; ring <= bands; ++ring)
        for (int step = 0; step < 2 * bands; ++step) {
            const float polar = pi * float(ring) / float(bands), around = pi * float(step) / float(bands);
            const float width = ring % bands == 0 ? 0 : std::sin(polar);
            text += fmt::format("v {0} {1} {2}\nvn {0} {1} {2}\n", width * std::cos(around), std::cos(polar),
                                width * std::sin(around));
        }
    const auto index = [&](int ring, int step) { return ring * 2 * bands + step % (2 * bands) + 1; };
    for (int ring = 0; ring < bands; ++ring)
        for (int step = 0; step < 2 * bands; ++step)
            text += fmt::format("f {0}//{0} {1}//{1} {2}//{2}\nf {0}//{0} {2}//{2} {3}//{3}\n", index(ring, step),
                                index(ring, step + 1), index(ring + 1, step + 1), index(ring + 1, step));
    return text;
}

TEST_CASE("the picture is the same at any scale and far from the origin" * doctest::test_suite("slow")) {
    const auto placed = [](double scale, double offset) {
        const std::string steps = fmt::format(R"("transform": [{{"rotate": {{"axis": [1, 2, 3], "degrees": 40}}}},
                                                 {{"scale": {0}}}, {{"translate": [{1}, {1}, {1}]}}])",
                                              scale, offset);
        return small_scene(R"("position": [0, 0.6, 0.9], "look_at": [0, 0, 0], "fov": 70, )" + steps,
                           R"("shapes": [{"type": "group", )" + steps + R"(, "shapes": [)" + floor_of(0.7) + "," +
                               lamp_over_floor + R"(, {"type": "sphere", "center": [0.3, 0.2, 0], "radius": 0.2}]}])");
    };
    const Image expected = render(placed(1, 0), "path", 256);
    for (const auto& place : {std::pair(1e-6, 0.0), std::pair(1e7, 0.0), std::pair(1.0, 3000.0)}) {
        CAPTURE(place.first);
        check_against(expected, placed(place.first, place.second), global_integrators, {0.03f});
    }
}

TEST_CASE("long rays and close surfaces neither shadow themselves nor leak") {
    const std::string far_lamp = small_scene(over_floor, R"("shapes": [)" + floor_of(1) + R"(,
        {"type": "quad", "corner": [-5e3, 1e6, -5e3], "edge_u": [1e4, 0, 0], "edge_v": [0, 0, 1e4], "emission": 1e4}])");
    check_against(uniform_picture(Rgb(inv_pi)), far_lamp, {"whitted", "path", "bdpt"}, {1e-3f, 1e-3f});

    const std::string covered_lamp =
        small_scene(over_floor, R"("shapes": [)" + floor_of(1) + "," + lamp_over_floor + R"(,
        {"type": "quad", "corner": [-2, 0.6999, -2], "edge_u": [4, 0, 0], "edge_v": [0, 0, 4]}])");
    for (const std::string& integrator : global_integrators + "whitted") {
        CAPTURE(integrator);
        CHECK(max_component(mean_colour(render_quickly(covered_lamp, integrator))) < 1e-4f);
    }
}

TEST_CASE("no light slips through the shared edges of a closed mesh") {
    const std::string scene = small_scene(R"("position": [0, 0, 0], "look_at": [1, 0, 0], "fov": 90)",
                                          R"("shapes": [{"type": "mesh", "file": "ball.obj", "normals": "flat"}],
           "lights": [{"type": "environment", "radiance": 1e6}, {"type": "directional", "direction": [0, -1, 0], "irradiance": 1e6}])");
    for (const std::string& integrator : global_integrators + "whitted") {
        CAPTURE(integrator);
        const Names fewer = integrator == "photon" ? Names{"integrator.photons=2000"} : Names{};
        CHECK(is_black(mean_colour(render(scene, integrator, 4, fewer, {{"ball.obj", coarse_ball(8)}}))));
    }
}

TEST_CASE("a coarse smooth mesh has the terminator of the surface that it stands for") {
    const std::string scene = R"({"film": {"width": 32, "height": 32},
        "camera": {"type": "orthographic", "position": [0, 0, 3], "look_at": [0, 0, 0], "height": 1},
        "shapes": [{"type": "mesh", "file": "ball.obj", "material": {"type": "diffuse", "albedo": 1}}],
        "lights": [{"type": "directional", "direction": [-1, -0.3, 0.1], "irradiance": 3.14159}]})";
    const Vec3 to_light = normalize({1, 0.3f, -0.1f});
    for (const std::string& integrator : from_both_ends + "path" + "whitted") {
        CAPTURE(integrator);
        const Names fewer = integrator == "photon" ? Names{"integrator.photons=2000"} : Names{};
        const Image image = render(scene, integrator, 4, fewer, {{"ball.obj", coarse_ball(6)}});
        float worst = 0;
        for (int y = 0; y < 32; ++y)
            for (int x = 0; x < 32; ++x) {
                const float across = (float(x) - 15.5f) / 32, up = (15.5f - float(y)) / 32;
                const float lit = dot(to_light, {across, up, std::sqrt(1 - square(across) - square(up))});
                // A facet that is wrongly in shadow would lose as much as 0.3.
                if (lit < 0.35f) worst = std::max(worst, std::max(lit, 0.f) - image.rgb(x, y).x);
            }
        CHECK(worst < 0.06f);
    }
}

TEST_CASE("integrators agree on shading normals" * doctest::test_suite("slow")) {
    const std::string scene = small_scene(over_floor, R"("shapes": [{"type": "mesh", "file": "floor.obj"},
        {"type": "box", "min": [-1.3, -0.1, -1.3], "max": [1.3, 0.8, 1.3]}, )" +
                                                          lamp_over_floor + "]");
    const LoadedScene::Files files{
        {"floor.obj", "v -1.2 0 -1.2\nv -1.2 0 1.2\nv 1.2 0 1.2\nv 1.2 0 -1.2\nvn 0.3 1 0.1\nf 1//1 2//1 3//1 4//1\n"}};
    check_against(render(scene, "path", 256, {}, files), scene, global_integrators,
                  {.mean_tolerance = 0.03f, .files = files});
}

TEST_CASE("a mirroring transform keeps an emitter's front") {
    const auto lit_by = [](const std::string& lamp) {
        return small_scene(over_floor, R"("shapes": [)" + floor_of(0.5) + "," + lamp + "]");
    };
    const std::string mirrored =
        R"({"type": "quad", "corner": [-0.3, 0.7, -0.2], "edge_u": [0.9, 0, 0], "edge_v": [0, 0, 0.6],
                                     "emission": 5, "transform": [{"scale": [-1, 1, 1]}]})";
    check_against(render(lit_by(lamp_over_floor), "path", 64), lit_by(mirrored), global_integrators + "whitted");
}

TEST_CASE("a sliver emitter gives finite light") {
    const std::string scene = small_scene(
        over_floor, R"("shapes": [)" + floor_of(0.5) + R"(, {"type": "mesh", "file": "sliver.obj", "emission": 1e7}])");
    const LoadedScene::Files files{
        {"sliver.obj", "v -1 0.6 0\nv 1 0.6 0\nv 0 0.6 1e-7\nv 0 0.6 0\nf 1 2 3\nf 1 2 4\n"}};
    const Image expected = render(scene, "path", 64, {}, files);
    CHECK(mean_colour(expected).x > 0.01f);
    check_against(expected, scene, global_integrators + "whitted", {.files = files});
}

TEST_CASE("a sky alone is seen, and lights of all kinds add up" * doctest::test_suite("slow")) {
    check_against(uniform_picture(Rgb(2)),
                  small_scene(over_floor, R"("lights": [{"type": "environment", "radiance": 2}])"),
                  global_integrators + "whitted", {1e-5f, 1e-5f});

    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(0.5) + R"(], "lights": [
        {"type": "environment", "radiance": [1, 0, 0.5]}, {"type": "directional", "direction": [3, -4, 0], "irradiance": [0, 4, 1]},
        {"type": "point", "position": [0.5, 0.6, 0.5], "intensity": 2}])");
    const Image expected = picture_of([](float x, float z) {
        return (Rgb(1, 0, 0.5f) * pi + Rgb(0, 4, 1) * 0.8f + Rgb(2 * irradiance_from({0.5f, 0.6f, 0.5f}, x, z))) *
               (0.5f * inv_pi);
    });
    check_against(expected, scene, global_integrators + "whitted");
}

TEST_CASE("light tracing keeps the border as bright as the middle under every filter" * doctest::test_suite("slow")) {
    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(1) + R"(],
        "lights": [{"type": "directional", "direction": [0, -1, 0], "irradiance": 3.14159265}])");
    for (const std::string filter : {"box", "tent", "gaussian", "mitchell", "lanczos"}) {
        CAPTURE(filter);
        const Image image =
            render(scene, "light", 256, {"film.filter=" + filter, "camera.height=1.6", "integrator.light_paths=1024"});
        CHECK(mean_colour(image).x == doctest::Approx(1).epsilon(0.01));
        CHECK(mean_colour(image, 0, 0, 1, 16).x == doctest::Approx(1).epsilon(0.04));
        CHECK(mean_colour(image, 0, 15, 16, 1).x == doctest::Approx(1).epsilon(0.04));
    }
}

TEST_CASE("photons do not pass a thin wall, nor creep under it along the floor" * doctest::test_suite("slow")) {
    const std::string scene =
        small_scene(R"("position": [0.6, 0.5, 0], "look_at": [0, 0.2, 0], "fov": 90)", R"("shapes": [
        {"type": "box", "min": [-1, 0, -1], "max": [1, 1, 1]},
        {"type": "quad", "corner": [0, -1, -2], "edge_u": [0, 3, 0], "edge_v": [0, 0, 4]}],
        "lights": [{"type": "point", "position": [-0.3, 0.5, 0], "intensity": 10}])");
    const std::pair<const char*, Names> runs[]{{"photon", {}},
                                               {"photon", {"integrator.show=global"}},
                                               {"sppm", {"integrator.radius=0.2"}},
                                               {"vcm", {"integrator.radius=0.2"}}};
    for (const auto& run : runs) {
        CAPTURE(run.first);
        CHECK(max_component(mean_colour(render_quickly(scene, run.first, run.second))) < 1e-4f);
    }
}

}  // namespace
}  // namespace kaustik::test
