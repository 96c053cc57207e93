#include "tests/renderer/foreign/foreign_scene.h"

namespace kaustik::test {
namespace {

/// The camera looks down from y = 1 at the square from −1 to 1, with x to the right.
std::string tungsten_scene(const std::string& primitives, const std::string& more = "") {
    return R"({"camera": {"type": "pinhole", "fov": 90, "resolution": 2, "reconstruction_filter": "box",
                          "transform": {"position": [0, 1, 0], "look_at": [0, 0, 0], "up": [0, 0, -1]}},
               "renderer": {"spp": 64}, )" +
           more + "\n" + R"("primitives": [)" + primitives + "]}";
}

TEST_CASE_FIXTURE(ForeignScene, "Tungsten's power is shared over a primitive's area, and over the sky") {
    const auto seen = [&](const std::string& primitives) {
        return mean_colour(render("s.json", tungsten_scene(primitives)));
    };
    check_colour(
        seen(R"({"type": "quad", "transform": {"scale": [4, 0, 5]}, "power": [20, 40, 60], "bsdf": {"type": "null"}})"),
        Rgb(1, 2, 3) / pi);
    check_colour(seen(R"({"type": "infinite_sphere", "power": 8})"), Rgb(2 / pi));
    // A narrow cap gives its power as irradiance.
    check_colour(
        seen(R"({"type": "infinite_sphere_cap", "power": 3, "cap_angle": 2, "transform": {"rotation": [60, 0, 0]}},
                         {"type": "quad", "transform": {"scale": 4}, "bsdf": {"type": "lambert", "albedo": 0.5}})"),
        Rgb(0.75f / pi));
    CHECK(warnings().empty());
}

TEST_CASE_FIXTURE(ForeignScene, "Tungsten turns about z, x and then the other way about y") {
    load("s.json",
         tungsten_scene(R"({"type": "infinite_sphere_cap", "emission": 1, "transform": {"rotation": [0, 90, 90]}},
        {"type": "cube", "transform": {"position": [1, 0, 0], "scale": [2, 4, 6], "rotation": [90, 0, 90]}})"));
    CHECK(at({"lights", "0", "direction"}).vector() == Vec3d(0, 0, 1));
    CHECK(job->scene->box.max == Vec3(3, 3, 1));
}

TEST_CASE_FIXTURE(ForeignScene, "the slots of a wo3 mesh take Tungsten's list of bsdfs") {
    std::string file;
    append_bytes<uint64_t>(file, {4});
    for (const Vec2& corner : {Vec2(-1, 1), Vec2(1, 1), Vec2(1, -1), Vec2(-1, -1)})
        append_bytes<float>(file, {corner.x, 0, corner.y, 0, 1, 0, 0, 0});
    append_bytes<uint64_t>(file, {2});
    append_bytes<uint32_t>(file, {0, 1, 2, 1, 0, 2, 3, 0});
    write("floor.wo3", file);
    const std::string scene = tungsten_scene(
        R"({"type": "mesh", "file": "floor.wo3", "bsdf": ["red", {"type": "mirror", "albedo": [0, 0, 1]}]}, {"type": "infinite_sphere", "emission": 1})",
        R"("bsdfs": [{"name": "red", "type": "lambert", "albedo": [1, 0, 0]}],)");
    const Image image = render("s.json", scene);
    check_colour(image.rgb(0, 0), {1, 0, 0});
    check_colour(image.rgb(1, 1), {0, 0, 1});

    write("floor.wo3", file.substr(0, file.size() - 1));
    CHECK_HOLDS(refused("s.json", scene), "floor.wo3: is damaged or cut short");
}

TEST_CASE_FIXTURE(ForeignScene, "Tungsten decodes textures with a gamma of 2.2") {
    write("grey.ppm", "P3 1 1 255 3 51 204\n");
    const Rgb seen = mean_colour(
        render("s.json", tungsten_scene(R"({"type": "quad", "transform": {"scale": 4}, "emission": "grey.ppm"})")));
    check_colour(seen / Rgb(std::pow(3 / 255.f, 2.2f), std::pow(0.2f, 2.2f), std::pow(0.8f, 2.2f)), Rgb(1));
}

TEST_CASE_FIXTURE(ForeignScene, "what is not read of a Tungsten scene is named, and what is broken is refused") {
    load("s.json", tungsten_scene(R"({"type": "minecraft_map"}, {"type": "quad", "shine": 2})"));
    const std::vector<std::string> said = warnings();
    REQUIRE(said.size() == 2);
    CHECK_HOLDS(said[0], "s.json:4: 'shine' of the primitive 'quad' is not read");
    CHECK_HOLDS(said[1], "s.json:4: the primitive 'minecraft_map' is not read");
    CHECK_HOLDS(refused("s.json", tungsten_scene(R"({"type": "quad", "bsdf": "lost"})")),
                "s.json:4: unknown bsdf 'lost'");
    CHECK_HOLDS(refused("s.json", tungsten_scene(R"({"type": "quad", "transform": {"scale": [1, 2]}})")),
                "'scale' takes three numbers");
}

}  // namespace
}  // namespace kaustik::test
