#include <cstdlib>

#include "accel/machine/isa.h"
#include "tests/integrators/random/random_scene.h"
#include "tests/integrators/room_of_everything.h"

namespace kaustik::test {
namespace {

/// One material on a curved and on a flat mesh, under lamps of each kind that is sampled in vectors.
std::string on_show(const std::string& material) {
    return small_scene(R"("position": [0.3, 1.5, 2], "look_at": [0, 0.3, 0], "fov": 40, "near": 0.1)",
                       R"("materials": {"shown": {)" + material + R"(}}, "shapes": [
        {"type": "mesh", "file": "gem.obj", "material": "shown"},
        {"type": "quad", "corner": [-2, 0, -2], "edge_u": [0, 0, 4], "edge_v": [4, 0, 0], "material": "shown"},
        {"type": "quad", "corner": [-1, 1.6, -1], "edge_u": [2, 0, 0], "edge_v": [0, 0, 1], "emission": 2},
        {"type": "sphere", "center": [-1, 0.6, 0.5], "radius": 0.2, "emission": [9, 5, 2]}],
        "lights": [{"type": "environment", "file": "tiles.ppm", "rotation": 30}])");
}

const LoadedScene::Files files_on_show{
    {"tiles.ppm", "P3 3 2 255 255 40 10  20 200 90  0 0 0  128 128 250  60 70 80  200 220 30\n"},
    {"gem.obj",
     "v 0 1 0\nv 0.6 0.4 0\nv 0 0.4 -0.6\nv -0.6 0.4 0\nv 0 0.4 0.6\nvn 0 1 0\nvn 1 0 0\nvn 0 0 -1\nvn -1 0 0\nvn 0 0 "
     "1\n"
     "vt -1 -1\nvt 2 0\nvt 0 2\nf 1/1/1 2/2/2 3/3/3\nf 1/1/1 3/2/3 4/3/4\nf 1/1/1 4/2/4 5/3/5\nf 1/1/1 5/2/5 2/3/2\n"}};

Names materials_with_recipes() {
    const std::string image = R"({"type": "image", "file": "tiles.ppm")";
    return {R"("type": "diffuse", "albedo": )" + image + R"(, "scale": 3})",
            R"("type": "diffuse", "albedo": )" + image + R"(, "wrap": ["black", "mirror"], "filter": "nearest"})",
            R"("type": "diffuse", "albedo": )" + image + R"(, "filter": "anisotropic", "scale": 20})",
            R"("type": "diffuse", "albedo": {"type": "checker"}, "back": {"type": "mirror"})",
            R"("type": "mirror", "roughness": 0.4, "distribution": "ggx_correlated")",
            R"("type": "conductor", "roughness": 0.5, "roughness_v": 0.2, "distribution": "beckmann")",
            R"("type": "dielectric", "relative": true)",
            R"("type": "dielectric", "relative": true, "roughness": 0.4)",
            R"("type": "thin_dielectric", "roughness": 0.3)",
            R"("type": "plastic", "roughness": )" + image + R"(, "channel": "g"})",
            R"("type": "coated", "absorption": 0.3, "roughness": )" + image + R"(, "channel": "r"})",
            R"("type": "substrate", "roughness": 0.3)",
            R"("type": "principled", "metallic": 0.3, "transmission": 0.4, "thin": true, "clearcoat": 1)"};
}

/// Both take the same random numbers, so only where rounding tips a choice may a pixel differ.
void check_against_reference(const std::string& scene, const LoadedScene::Files& files, const Names& settings = {}) {
    const Image reference = render(scene, "path", 2, settings + "integrator.wavefront=false", files);
    const Image waves = render(scene, "path", 2, settings + "integrator.guiding=false", files);
    size_t different = 0;
    for (size_t i = 0; i < waves.pixel_count(); ++i)
        different += relative_error(waves.rgb(i), reference.rgb(i)) > 2e-3f;
    CHECK(different <= waves.pixel_count() / 100);
}

TEST_CASE("a wave finds what the reference finds, sample by sample") {
    for (const std::string& material : materials_with_recipes()) {
        CAPTURE(material);
        check_against_reference(on_show(material), files_on_show);
    }
    for (const std::string setting : {"sampler.type=jittered", "sampler.type=independent", "film.filter=mitchell",
                                      "integrator.max_bounces=1", "fog.scattering=0.3", "accelerator.type=embree"}) {
        CAPTURE(setting);
        check_against_reference(on_show(R"("type": "plastic")"), files_on_show, {setting});
    }
    check_against_reference(room_of_everything(), files_of_the_room);
}

TEST_CASE("a wave finds what the reference finds, in random scenes" * doctest::test_suite("slow")) {
    for (uint64_t seed = 0; seed < 100; ++seed) {
        CAPTURE(seed);
        check_against_reference(random_scene(seed).json, random_scene_files());
    }
}

TEST_CASE("a ray tree follows both ways through a stack of panes, and so has no noise") {
    std::string panes;
    for (int i = 0; i < 5; ++i)
        panes += fmt::format(
            R"({}{{"type": "box", "min": [-9, {}, -9], "max": [9, {}, 9], "material": {{"type": "dielectric"}}}})",
            i ? "," : "", -i, 0.3 - i);
    const std::string scene =
        small_scene(over_floor, R"("lights": [{"type": "environment"}], "shapes": [)" + panes + "]");
    const Image image = render(scene, "whitted", 1);
    CHECK(image.rgb(0).x > 0.85f);  // 1, but for the rays that are too faint to follow
    CHECK(worst_block_error(image, uniform_picture(image.rgb(0)), 16) < 1e-4f);
}

TEST_CASE("every instruction set gives the same picture") {
    const auto check = [](const std::string& scene, const LoadedScene::Files& files, int spp) {
        std::optional<Image> first;
        for (const Isa isa : supported_isas()) {
            setenv("KAUSTIK_ISA", std::string(isa_name(isa)).c_str(), 1);
            const Image image = render(scene, "path", spp, {"integrator.training_paths=8192"}, files);
            CHECK(first.value_or(image).values == image.values);
            first = image;
        }
        unsetenv("KAUSTIK_ISA");
        CHECK(mean(mean_colour(first.value_or(Image()))) > 0);
    };
    for (const std::string& material : materials_with_recipes()) {
        CAPTURE(material);
        check(on_show(material), files_on_show, 2);
    }
    check(room_of_everything(), files_of_the_room, 40);  // enough for the guide to split paths and warp bounces
}

}  // namespace
}  // namespace kaustik::test
