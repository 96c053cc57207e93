#include "tests/integrators/radiosity/fixtures.h"

namespace kaustik::test {
namespace {

void check_against_path(const std::string& json, std::vector<std::string> overrides = {}, float tolerance = 0.06f) {
    overrides.emplace_back("sampler.spp=48");
    const Image got = LoadedScene(json, overrides).render();
    overrides.insert(overrides.end(), {R"(integrator={"type": "path"})", "sampler.spp=256"});
    const Image expected = LoadedScene(json, overrides).render();
    CHECK(max_component(mean_colour(expected)) > 0);
    CHECK(relative_error(mean_colour(got), mean_colour(expected)) < tolerance / 2);
    CHECK(worst_block_error(got, expected, 3) < tolerance);
}

const std::string blue_sky = R"({"type": "environment", "radiance": [0.6, 0.8, 1]})";
const std::string sun = R"({"type": "directional", "direction": [-1, -1.5, -2], "irradiance": 2})";

TEST_SUITE("slow") {
    TEST_CASE("radiosity agrees with path in each display") {
        for (const std::string look : {"flat", "interpolated", "gather"}) {
            CAPTURE(look);
            check_against_path(radiosity_scene(lit_room), {"integrator.display=" + look});
        }
    }

    TEST_CASE("radiosity agrees with path under a sky alone, and under mixed lights") {
        check_against_path(radiosity_scene(open_room, blue_sky));
        check_against_path(radiosity_scene(
            lit_room, blue_sky + "," + sun + R"(, {"type": "point", "position": [0.4, 1, 0.4], "intensity": 0.5})"));
    }

    TEST_CASE("radiosity agrees with path on mirrored emitters and stretched spheres") {
        check_against_path(radiosity_scene(open_room + R"(,
        {"type": "quad", "corner": [0, 1.9, -0.4], "edge_u": [0.8, 0, 0], "edge_v": [0, 0, 0.8], "emission": 4,
         "transform": [{"scale": [-1, 1, 1]}]},
        {"type": "sphere", "radius": 1, "transform": [{"scale": [-0.3, 0.6, 0.4]}, {"translate": [0.5, 0.6, 0]}]})"));
    }

    TEST_CASE("radiosity agrees with path on light that mirrors, glass and gloss carry") {
        // The slab is a tenth from the walls, and the elements must resolve that gap and the caustic under the glass.
        const std::vector<std::string> finer{"integrator.resolution=16", "integrator.subdivisions=3",
                                             "integrator.rays=128", "integrator.light_samples=128",
                                             "integrator.caustic_rays=200000"};
        for (const std::string material :
             {R"("mirror")", R"("dielectric")", R"("mirror", "roughness": 0.4)", R"("plastic")"}) {
            CAPTURE(material);
            check_against_path(radiosity_scene(lit_room + R"(, {"type": "box", "min": [-0.9, 1.2, -0.9],
            "max": [0.5, 1.3, 0.6], "material": {"type": )" +
                                               material + "}}"),
                               finer, 0.08f);
        }
    }

    TEST_CASE("radiosity needs no settings at any scale or place") {
        for (const Vec2& placing : {Vec2(1e-3f, 0), Vec2(1e4f, 0), Vec2(1, 2000)}) {
            const float scale = placing.x, shift = placing.y;
            CAPTURE(scale);
            const std::string group = fmt::format(
                R"({{"type": "group", "shapes": [{0}], "transform": [{{"scale": {1}}}, {{"translate": [{2}, {2}, {2}]}}]}})",
                lit_room, scale, shift);
            check_against_path(radiosity_scene(group),
                               {fmt::format("camera.position=[{},{},{}]", shift, shift + scale, shift + 3.5f * scale),
                                fmt::format("camera.look_at=[{},{},{}]", shift, shift + 0.8f * scale, shift)});
        }
    }

    TEST_CASE("radiosity resolves small things on a vast floor") {
        check_against_path(radiosity_scene(R"(
        {"type": "quad", "corner": [-5000, 0, -5000], "edge_u": [0, 0, 10000], "edge_v": [10000, 0, 0]},
        {"type": "box", "min": [-0.9, 0, -1], "max": [-0.2, 1.2, 0]},
        {"type": "box", "min": [0.1, 0.5, -0.5], "max": [1, 0.6, 0.8]})",
                                           blue_sky + "," + sun));
    }

    TEST_CASE("radiosity lets no light through or under a thin wall") {
        for (const std::string wall :
             {R"({"type": "quad", "corner": [-2, -1, 0.13], "edge_u": [4, 0, 0.3], "edge_v": [0, 4, 0]})",
              R"({"type": "quad", "corner": [-1, 0, 0], "edge_u": [2, 0, 0], "edge_v": [0, 2, 0]})",
              R"({"type": "box", "min": [-1, 0, 0.1], "max": [1, 2, 0.101]})"}) {
            CAPTURE(wall);
            const std::string json = radiosity_scene(R"({"type": "box", "min": [-1, 0, -1], "max": [1, 2, 4]},)" + wall,
                                                     R"({"type": "point", "position": [0, 1, -0.5], "intensity": 10})");
            const float bright = mean(mean_colour(LoadedScene(json, {"camera.position=[0.5,1,-0.9]"}).render()));
            CHECK(bright > 1);
            CHECK(mean(mean_colour(LoadedScene(json).render())) < 2e-4f * bright);
        }
    }
}

TEST_CASE("radiosity shows textures finer than its elements") {
    const std::string json = radiosity_scene(R"({"type": "quad", "corner": [-2, -1, 0], "edge_u": [4, 0, 0],
        "edge_v": [0, 4, 0], "material": {"type": "diffuse", "albedo": {"type": "checker", "scale": 3, "offset": [0, 0, 0.5]}}})",
                                             sun);
    const Image got = LoadedScene(json, {"integrator.resolution=1"}).render();
    CHECK(worst_block_error(got, LoadedScene(json, {R"(integrator={"type": "path"})"}).render(), 24) < 0.01f);
}

}  // namespace
}  // namespace kaustik::test
