#include <set>

#include "tests/integrators/cases.h"

namespace kaustik::test {
namespace {

/// Both integrators then sample the middle of each pixel.
const Names at_centres{"sampler.type=grid", "sampler.strata=1", "film.filter=box"};

const std::string lamp_overhead = R"("lights": [{"type": "point", "position": [0.2, 1, 0], "intensity": 2}])";

Image drawn(const std::string& json, const Names& overrides = {}, const LoadedScene::Files& files = {}, int spp = 1) {
    return render(json, "raster", spp, overrides, files);
}

/// The sum of the differences of the pixels, over that of the expected ones.
double pixel_error(const Image& got, const Image& expected) {
    double difference = 0, sum = 0;
    for (size_t i = 0; i < expected.pixel_count(); ++i) {
        difference += mean(Rgb(abs(Vec3(got.rgb(i) - expected.rgb(i)))));
        sum += mean(expected.rgb(i));
    }
    return difference / sum;
}

std::string still_life(const std::string& camera) {
    return R"({"film": {"width": 160, "height": 120}, "camera": {)" + camera + R"(},
        "lights": [{"type": "point", "position": [1, 4, 3], "intensity": 20}],
        "shapes": [{"type": "plane", "point": [0, -0.01, 0]},
        {"type": "sphere", "center": [-1.2, 0.5, 0], "radius": 0.5},
        {"type": "torus", "center": [0, 0.7, -1], "axis": [0, 1, 2], "radius": 0.6, "tube_radius": 0.15},
        {"type": "cone", "base": [1.3, 0, -0.4], "top": [1.3, 1.4, -0.4], "radius": 0.4, "transform": [{"scale": [1, 1, -1.3]}]},
        {"type": "box", "min": [-0.3, 0, 0.2], "max": [0.2, 0.3, 9]},
        {"type": "quad", "corner": [-2, 0, -2], "edge_u": [3, 0, 0], "edge_v": [0, 1, 0], "material": {"type": "diffuse", "opacity": 0}},
        {"type": "csg", "operation": "difference", "shapes": [{"type": "box", "min": [0.5, 0, 0.8], "max": [1.1, 0.6, 1.4]},
                                                              {"type": "sphere", "center": [0.8, 0.3, 1.1], "radius": 0.38}]},
        {"type": "tube", "curve": {"type": "hermite", "points": [[-1.5, 0.2, 1], [-0.8, 1.3, 0.6], [0.5, 0.4, 0]]}}]})";
}

const Names linear_cameras{R"("position": [0.4, 1.2, 4.5], "look_at": [0, 0.5, 0], "shift": [0.1, -0.05])",
                           R"("type": "orthographic", "position": [2, 2, 4], "look_at": [0, 0.5, 0], "height": 3)",
                           R"("type": "oblique", "position": [0, 1, 4], "look_at": [0, 0.5, 0], "height": 3)"};

TEST_CASE("raster and ray casting see the same object in 99.9% of pixels") {
    for (const std::string& camera : linear_cameras) {
        CAPTURE(camera);
        const Names layers{R"(film.layers=["object_id"])"};
        const Image got = drawn(still_life(camera), layers), expected = render(still_life(camera), "ao", 1, layers);
        size_t different = 0;
        std::set<float> seen;
        for (size_t i = 0; i < got.pixel_count(); ++i) {
            different += got.pixel(i)[3] != expected.pixel(i)[3];
            seen.insert(got.pixel(i)[3]);
        }
        CHECK(seen.size() >= 7);
        CHECK(different <= got.pixel_count() / 1000);
    }
}

TEST_CASE("with point lights and no shadows, raster is within 1% of whitted") {
    // From inside a room, with lamps near its middle, nothing casts a shadow.
    const auto room = [](const std::string& material, const std::string& lights) {
        return R"({"film": {"width": 48, "height": 32}, "camera": {"position": [0.3, 0.2, 0.8], "look_at": [-0.4, -0.3, -1], "fov": 70},
            "materials": {"wall": )" +
               material + R"(}, "lights": [)" + lights + R"(], "shapes": [
            {"type": "box", "min": [-1, -1, -1], "max": [1, 1, 1], "material": "wall", "transform": [{"scale": [1, -1, 1]}]},
            {"type": "sphere", "radius": 1.5, "material": "wall"}]})";
    };
    const std::string bulb = R"({"type": "point", "position": [0.1, 0.3, 0], "intensity": [3, 2, 1]})";
    const std::string spot =
        R"({"type": "spot", "position": [0, 0, 0], "direction": [0, -1, -1], "outer_angle": 50}, {"type": "ambient", "radiance": 0.05})";
    const Names materials{R"({"type": "diffuse", "albedo": {"type": "uv_checker", "scale": 5, "colors": [0.2, 0.8]}})",
                          R"({"type": "diffuse", "bump_map": {"type": "noise"}, "bump_height": 0.1})",
                          R"({"type": "phong", "diffuse": 0.4, "specular": 0.3, "exponent": 12})",
                          R"({"type": "conductor", "roughness": 0.6, "roughness_v": 0.4})", R"({"type": "plastic"})"};
    const Names direct = at_centres + "integrator.max_bounces=1";
    for (const std::string& material : materials)
        for (const std::string& lights : {bulb, spot}) {
            CAPTURE(material);
            CAPTURE(lights);
            const Image expected = render(room(material, lights), "whitted", 1, direct);
            CHECK(pixel_error(
                      drawn(room(material, lights), direct + "integrator.reflections=sky" + "integrator.shadows=false"),
                      expected) < 0.01);
            CHECK(pixel_error(drawn(room(material, lights), direct + "integrator.reflections=sky"), expected) < 0.01);
        }
    // whitted picks one of several lamps at random.
    const std::string both = room(materials[0], bulb + ", " + spot);
    CHECK(pixel_error(drawn(both), render(both, "whitted", 1, at_centres + "integrator.light_samples=4096")) < 0.01);
}

TEST_CASE("shadow maps put shadows where shadow rays do") {
    for (const std::string light : {R"({"type": "point", "position": [1, 4, 3], "intensity": 20})",
                                    R"({"type": "directional", "direction": [1, -2, -1]})"}) {
        CAPTURE(light);
        const Names lit = at_centres + fmt::format("lights=[{}]", light) + "camera.position=[0.4, 4, 4.5]";
        const std::string scene = still_life(linear_cameras[0]);
        const Image expected = render(scene, "whitted", 1, lit);
        CHECK(pixel_error(drawn(scene, lit), expected) < 0.015);
        CHECK(pixel_error(drawn(scene, lit + "integrator.shadows=false"), expected) > 0.04);
    }
}

TEST_CASE("over many samples, raster converges to the direct light of shapes, suns and skies") {
    const std::string blocker = R"({"type": "box", "min": [0.3, 0.6, -0.4], "max": [0.9, 0.7, 0.4]})";
    const Names lights{
        R"(, {"type": "quad", "corner": [-0.3, 2, -0.3], "edge_u": [0.6, 0, 0], "edge_v": [0, 0, 0.6], "emission": 20}])",
        R"(, {"type": "sphere", "center": [0, 2, 0], "radius": 0.2, "emission": 40}])",
        R"(], "lights": [{"type": "sun", "direction": [-1, -2, 0], "angular_diameter": 20}])"};
    for (const std::string& light : lights) {
        CAPTURE(light);
        const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(0.8) + ", " + blocker + light);
        CHECK(pixel_error(drawn(scene, {"integrator.shadow_resolution=128"}, {}, 64), render(scene, "whitted", 256)) <
              0.04);
    }
    const std::string open =
        small_scene(R"("position": [0, 0, 3], "look_at": [0, 0, 0])",
                    R"("shapes": [{"type": "sphere"}], "lights": [{"type": "environment", "file": "sky.ppm"}])");
    const LoadedScene::Files sky{
        {"sky.ppm", "P3 4 2 255 90 120 250 99 99 99 200 160 90 120 120 120 60 40 20 70 70 70 30 90 30 80 80 80\n"}};
    CHECK(pixel_error(drawn(open, {}, sky, 64), render(open, "whitted", 1024, {}, sky)) < 0.03);
}

TEST_CASE("a mesh that holds its own lamps casts a shadow from each") {
    const LoadedScene::Files files{{"room.mtl", "newmtl wall\nKd 0.5 0.5 0.5\nnewmtl lamp\nKd 0 0 0\nKe 90 90 90\n"},
                                   {"room.obj",
                                    "mtllib room.mtl\nusemtl wall\n"
                                    "v -2 0 -2\nv -2 0 2\nv 2 0 2\nv 2 0 -2\nf 1 2 3 4\n"
                                    "v 0 0 -2\nv 0 0 2\nv 0 2 2\nv 0 2 -2\nf 5 6 7 8\nusemtl lamp\n"
                                    "v -0.6 1 0\nv -0.5 1 0\nv -0.5 1 0.1\nf 9 10 11\n"
                                    "v 0.5 1 0\nv 0.7 1 0\nv 0.7 1 0.1\nf 12 13 14\n"}};
    const std::string scene = small_scene(over_floor, R"("shapes": [{"type": "mesh", "file": "room.obj"}])");
    CHECK(pixel_error(drawn(scene, {}, files),
                      render(scene, "whitted", 1, at_centres + "integrator.light_samples=1024", files)) < 0.02);
}

TEST_CASE("of very many lamps, each sample picks some by power") {
    std::string lights;
    for (int i = 0; i < 50; ++i)
        lights += fmt::format(R"({}{{"type": "point", "position": [{}, 1, 0], "intensity": {}}})", i ? "," : "",
                              0.04 * i - 1, 1 + i % 5);
    const Image expected = picture_of([](float x, float z) {
        float sum = 0;
        for (int i = 0; i < 50; ++i) sum += float(1 + i % 5) * irradiance_from({0.04f * float(i) - 1, 1, 0}, x, z);
        return Rgb(0.5f * sum * inv_pi);
    });
    const std::string scene =
        small_scene(over_floor, R"("shapes": [)" + floor_of(0.5) + R"(], "lights": [)" + lights + "]");
    CHECK(pixel_error(drawn(scene, {"integrator.shadows=false"}, {}, 32), expected) < 0.01);
}

TEST_CASE("flat shading lights a triangle at its middle, and Gouraud's blends its corners") {
    const std::string scene = small_scene(over_floor, R"("shapes": [)" + floor_of(0.5) + "], " + lamp_overhead);
    const auto light_at = [](float x, float z) { return irradiance_from({0.2f, 1, 0}, x, z) * inv_pi; };
    // The pixel's x is -0.6875 and its z 0.5625, in the triangle of the corners (-1.2, -1.2), (-1.2, 1.2) and
    // (1.2, 1.2).
    const auto pixel = [&](const std::string& shading) {
        return drawn(scene, {"integrator.shading=" + shading}).rgb(2, 12).x;
    };
    const float right = (1.2f - 0.6875f) / 2.4f, top = (1.2f - 0.5625f) / 2.4f;
    CHECK(pixel("phong") == doctest::Approx(light_at(-0.6875f, 0.5625f)).epsilon(1e-3).scale(0));
    CHECK(pixel("flat") == doctest::Approx(light_at(-0.4f, 0.4f)).epsilon(1e-3).scale(0));
    CHECK(pixel("gouraud") == doctest::Approx((1 - right) * light_at(-1.2f, 1.2f) + right * light_at(1.2f, 1.2f) +
                                              top * (light_at(-1.2f, -1.2f) - light_at(-1.2f, 1.2f)))
                                  .epsilon(1e-3)
                                  .scale(0));
}

TEST_CASE("see-through layers are blended by depth, even where they cross") {
    // Two half-opaque sheets cross at x = 0; the red one is in front on the right.
    const std::string scene =
        small_scene(R"("type": "orthographic", "position": [0, 0, 5], "look_at": [0, 0, 0], "height": 2)", R"(
        "materials": {"veil": {"type": "diffuse", "albedo": 0, "opacity": 0.5}}, "lights": [{"type": "environment", "radiance": [0, 0, 1]}],
        "shapes": [{"type": "quad", "corner": [-2, -2, -1], "edge_u": [4, 0, 2], "edge_v": [0, 4, 0], "material": "veil", "emission": [1, 0, 0]},
                   {"type": "quad", "corner": [-2, -2, 1], "edge_u": [4, 0, -2], "edge_v": [0, 4, 0], "material": "veil", "emission": [0, 1, 0]}])");
    const Image image = drawn(scene);
    for (int y = 0; y < 16; ++y)
        for (int x = 0; x < 16; ++x)
            REQUIRE(image.rgb(x, y) == (x < 8 ? Rgb(0.25f, 0.5f, 0.25f) : Rgb(0.5f, 0.25f, 0.25f)));

    // Each face of a slab reflects 4% of a sky that is seen only through it.
    const std::string slab = small_scene(over_floor, R"("shapes": [
        {"type": "box", "min": [-2, 0.1, -2], "max": [2, 0.3, 2], "material": {"type": "dielectric", "ior": 1.5, "absorption": [0, 1, 2]}},
        {"type": "quad", "corner": [-2, 0, -2], "edge_u": [0, 0, 4], "edge_v": [4, 0, 0], "emission": 1}])");
    CHECK(relative_error(mean_colour(drawn(slab, {"integrator.reflections=sky"})),
                         Rgb(1, std::exp(-0.2f), std::exp(-0.4f)) * square(0.96f)) < 1e-3f);
}

TEST_CASE("culling leaves out back faces, also of mirrored and flipped shapes") {
    const auto brightness = [](const std::string& keys, bool cull) {
        const std::string scene = small_scene(over_floor, R"("lights": [{"type": "environment"}], "shapes": [
            {"type": "disk", "radius": 2, "emission": 2, )" + keys +
                                                              "}]");
        return mean_colour(drawn(scene, {fmt::format("integrator.cull_back_faces={}", cull)})).x;
    };
    CHECK(brightness(R"("flip": false)", true) == 2);
    CHECK(brightness(R"("transform": [{"scale": [-1, 1, 1]}])", true) == 2);
    CHECK(brightness(R"("flip": true)", true) == 1);
    CHECK(brightness(R"("flip": true)", false) == 0);
}

TEST_CASE("a mirror ball shows the sky, or the room around it") {
    const std::string ball = R"({"type": "sphere", "radius": 0.1, "material": {"type": "mirror", "reflectance": 0.8}})";
    const std::string camera = R"("position": [0, 0, 1], "look_at": [0, 0, 0], "fov": 8)";
    const LoadedScene::Files sky{{"sky.ppm", "P3 2 2 255 250 20 20 20 250 20 20 20 250 99 99 99\n"}};
    const std::string outdoors =
        small_scene(camera, R"("lights": [{"type": "environment", "file": "sky.ppm"}], "shapes": [)" + ball + "]");
    CHECK(pixel_error(drawn(outdoors, {}, sky), render(outdoors, "whitted", 1, at_centres, sky)) < 0.005);
    const std::string indoors =
        small_scene(camera, R"("lights": [{"type": "point", "position": [3, 4, 5], "intensity": 99}],
        "shapes": [{"type": "box", "min": [-9, -9, -9], "max": [9, 9, 9]}, )" +
                                ball + "]");
    CHECK(pixel_error(drawn(indoors), render(indoors, "whitted", 1, at_centres)) < 0.03);
}

TEST_CASE("textures are perspective-correct, and mip-maps average what a pixel covers") {
    const std::string scene = small_scene(R"("position": [0.5, 0.4, 1.6], "look_at": [0.5, 0, 0.6], "fov": 20)", R"(
        "shapes": [{"type": "quad", "corner": [-1, 0, 1.3], "edge_u": [3, 0, 0], "edge_v": [0, 0, -3],
                    "emission": {"type": "image", "file": "checks.ppm", "color_space": "raw"}}])");
    const LoadedScene::Files checks{{"checks.ppm", "P3 2 2 255 255 255 255 0 0 0 0 0 0 255 255 255\n"}};
    const Names coarse = at_centres + "shapes.0.emission.scale=5", fine = at_centres + "shapes.0.emission.scale=999";
    CHECK(pixel_error(drawn(scene, coarse, checks), render(scene, "whitted", 1, coarse, checks)) < 0.002);
    CHECK(pixel_error(drawn(scene, fine + "shapes.0.emission.filter=trilinear", checks), uniform_picture(Rgb(0.5f))) <
          0.01);  // levels are stored as bytes
    CHECK(pixel_error(drawn(scene, fine, checks), uniform_picture(Rgb(0.5f))) > 0.2);
}

TEST_CASE("parallax shows a texture where it would be at the bump map's height") {
    const auto scene = [](double height) {
        return small_scene(R"("position": [0.3, 1, 1.2], "look_at": [0, 0, 0], "fov": 20)", fmt::format(R"(
            "shapes": [{{"type": "plane", "point": [0, {}, 0], "material": {{"type": "diffuse", "albedo": {{"type": "image", "file": "ramp.ppm"}},
                        "bump_height": 0.25, "bump_map": {{"type": "image", "file": "level.ppm"}}}}}}],
            "lights": [{{"type": "directional", "direction": [0, -1, 0]}}])",
                                                                                                        height));
    };
    const LoadedScene::Files ramp{{"level.ppm", "P3 1 1 255 102 102 102\n"},
                                  {"ramp.ppm", "P3 2 2 255 250 20 20 20 250 20 20 20 250 99 99 99\n"}};
    const Image raised = drawn(scene(0.1), {}, ramp);
    CHECK(pixel_error(drawn(scene(0), {"integrator.parallax=true"}, ramp), raised) < 0.002);
    CHECK(pixel_error(drawn(scene(0), {}, ramp), raised) > 0.05);
}

TEST_CASE("samples add up to antialiasing, depth of field and motion blur") {
    const std::string scene = small_scene(R"("position": [0, 0, 3], "look_at": [0, 0, 1], "aperture_radius": 0.2)", R"(
        "shapes": [{"type": "disk", "normal": [0, 0, 1], "radius": 0.5, "emission": 1, "motion": [
            {"time": 0, "transform": [{"translate": [-0.4, 0, 0]}]}, {"time": 1, "transform": [{"translate": [0.4, 0.2, 0]}]}]}])");
    const Names unlit{"integrator.max_bounces=0", "film.filter=mitchell"};
    CHECK(pixel_error(drawn(scene, unlit, {}, 2048), render(scene, "path", 2048, unlit)) < 0.04);
}

TEST_CASE("a wireframe draws edges, boxes or elements, and hides what is behind a surface") {
    // The cube's front face is 16 pixels wide, and its back face 8. Its edges are white on black.
    const std::string scene =
        R"({"film": {"width": 33, "height": 33}, "camera": {"position": [0, 0, 3], "look_at": [0, 0, 0], "fov": 91.763},
        "integrator": {"wireframe": {"color": 1, "lines": "bresenham"}}, "shapes": [{"type": "box", "min": [-1, -1, -1], "max": [1, 1, 1]}]})";
    const auto ink = [](const Image& image) { return std::lround(mean_colour(image).x * 33 * 33); };
    const Image front = drawn(scene), all = drawn(scene, {"integrator.wireframe.hidden=true"});
    CHECK((front.rgb(8, 13) == Rgb(1) && front.rgb(16, 16) == Rgb(1) && front.rgb(12, 14) == Rgb(0) &&
           all.rgb(12, 14) == Rgb(1)));
    CHECK(ink(drawn(scene, {"integrator.wireframe.show=boxes", "integrator.wireframe.depth=0"})) ==
          doctest::Approx(64).epsilon(0.07));
    const Names elements{"integrator.wireframe.show=radiosity", "integrator.wireframe.radiosity.resolution=4"};
    CHECK(ink(drawn(scene, elements)) > ink(front) + 40);
    CHECK(load_error(scene, {"integrator.type=raster", "integrator.wireframe.show=boxes", "accelerator.type=embree"})
              .find("embree") != std::string::npos);
}

TEST_CASE("a crop that spans tiles has the bytes of the whole frame") {
    const Names busy{"integrator.wireframe.color=1", "shapes.1.material.type=dielectric",
                     "integrator.shadow_resolution=64"};
    const std::string scene = still_life(linear_cameras[0]);
    const Image whole = drawn(scene, busy, {}, 2), part = drawn(scene, busy + "film.crop=[11,7,100,90]", {}, 2);
    for (int y = 0; y < 90; ++y)
        for (int x = 0; x < 100; ++x) REQUIRE(part.rgb(x, y) == whole.rgb(x + 11, y + 7));
}

TEST_CASE("raster names what it cannot show") {
    const std::string scene =
        small_scene(over_floor, R"("fog": {"scattering": 0.1}, "lights": [{"type": "environment"}],
        "materials": {"crystal": {"type": "dielectric", "abbe": 30}, "chrome": {"type": "mirror"}},
        "shapes": [{"type": "sphere", "material": "crystal"}, {"type": "cone", "material": "chrome"}])");
    std::string all;
    for (const std::string& warning :
         LoadedScene(scene, {"integrator.type=raster", "integrator.reflections=sky"}).context.warnings.take())
        all += warning;
    for (const char* named : {"'crystal' lets light straight through", "'chrome' reflects only the sky", "fog",
                              "dispersion", "'environment'"})
        CHECK_MESSAGE(all.find(named) != std::string::npos, named);
    const std::string panorama =
        small_scene(R"("type": "panoramic", "position": [0, 0, 1], "look_at": [0, 0, 0])", R"("shapes": [])");
    CHECK(load_error(panorama, {"integrator.type=raster"}).find("'panoramic'") != std::string::npos);
}

}  // namespace
}  // namespace kaustik::test
