#include <doctest/doctest.h>

#include "tests/support/scenes.h"

namespace kaustik::test {
namespace {

std::string placed_json(const std::string& shapes, const std::string& objects = "") {
    return R"({"camera": {"position": [0, 0, 9], "look_at": [0, 0, 0]}, "objects": {)" + objects + R"(}, "shapes": [)" +
           shapes + "]}";
}

/// Where the point (1, 2, 3) of a quad ends up, given its keys and those of a group around it.
Vec3 placed_corner(const std::string& keys, float time = 0, const std::string& group_keys = R"("flip": false)") {
    const LoadedScene scene(placed_json(R"({"type": "group", )" + group_keys + R"(, "shapes": [
        {"type": "quad", "corner": [1, 2, 3], "edge_u": [1, 0, 0], "edge_v": [0, 1, 0], )" +
                                        keys + "}]}"));
    const World& world = scene.job.scene->surfaces.world;
    return world.instances[0].pose_at(time).to_world.point(world.geometry_of(0).mesh->positions[0]);
}

std::string keyed(const std::string& first_step, const std::string& last_step) {
    return R"("motion": [{"time": 0, "transform": [)" + first_step + R"(]}, {"time": 1, "transform": [)" + last_step +
           "]}]";
}

std::string turn_about_z(int degrees) {
    return fmt::format(R"({{"rotate": {{"axis": [0, 0, 1], "degrees": {}}}}})", degrees);
}

void check_refusal(const std::string& json, const char* message) {
    const std::string error = load_error(json);
    CHECK_MESSAGE(error.find(message) != std::string::npos, error);
    CHECK(error.find("scene.json:") != std::string::npos);
}

/// Objects o0 to o`levels`, each of which holds `copies` of the one before.
std::string nested_objects(int levels, int copies) {
    std::string objects = R"("o0": {"type": "sphere"})";
    for (int level = 1; level <= levels; ++level) {
        objects += fmt::format(R"(, "o{}": {{"type": "group", "shapes": [)", level);
        for (int i = 0; i < copies; ++i)
            objects += fmt::format(R"({}{{"type": "instance", "object": "o{}"}})", i ? "," : "", level - 1);
        objects += "]}";
    }
    return objects;
}

}  // namespace

TEST_CASE("transform steps apply first to last, and a group's after its members'") {
    CHECK(placed_corner(R"("transform": [{"scale": 2}, {"translate": [1, 0, 0]}])") == Vec3(3, 4, 6));
    CHECK(placed_corner(R"("transform": [)" + turn_about_z(90) + "]") == Vec3(-2, 1, 3));
    CHECK(placed_corner(R"("transform": [{"shear": {"xy": 10, "zx": 1}}])") == Vec3(21, 2, 4));
    CHECK(placed_corner(R"("transform": [{"matrix": [[0, 1, 0, 5], [1, 0, 0, 6], [1, 0, 2, 7], [0, 0, 0, 1]]}])") ==
          Vec3(7, 7, 14));
    CHECK(placed_corner(R"("transform": [{"translate": [1, 0, 0]}])", 0, R"("transform": [{"scale": 2}])") ==
          Vec3(4, 4, 6));
}

TEST_CASE("motion follows the transform, and nests") {
    const std::string slide = keyed(R"({"translate": [0, 0, 0]})", R"({"translate": [4, 0, 0]})");
    CHECK((placed_corner(R"("transform": [{"scale": 2}], )" + slide, 0.25f) - Vec3(3, 4, 6)).length() < 1e-5f);
    const std::string group = R"("transform": [{"scale": 2}], )" + keyed(turn_about_z(0), turn_about_z(180));
    CHECK((placed_corner(slide, 0.5f, group) - Vec3(-4, 6, 6)).length() < 1e-5f);
}

TEST_CASE("a spinning shape keeps to its circle, however fast") {
    for (const int turns : {1, 10, 60})
        for (const float time : {0.0041f, 0.337f, 0.9f}) {
            const float angle = 2 * pi * float(turns) * time, c = std::cos(angle), s = std::sin(angle);
            const Vec3 corner = placed_corner(keyed(turn_about_z(0), turn_about_z(360 * turns)), time);
            CHECK((corner - Vec3(c - 2 * s, s + 2 * c, 3)).length() < 3e-3f);
        }
}

TEST_CASE("transforms with no inverse and keys that do not match are refused") {
    const auto refused = [](const std::string& keys, const char* message) {
        check_refusal(placed_json(R"({"type": "sphere", )" + keys + "}"), message);
    };
    refused(R"("transform": [{"scale": [1, 0, 1]}])", "flattens");
    refused(R"("transform": [{"shear": {"xy": 1, "yx": 1}}])", "flattens");
    refused(R"("transform": [{"scale": 1, "translate": [0, 0, 0]}])", "exactly one");
    refused(R"("transform": [{"matrix": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [1, 2, 3, 1]]}])", "last row");
    refused(R"("transform": [{"scale": 1e16}])", "beyond the limit");
    refused(keyed(R"({"scale": 1})", R"({"scale": [1, -1.37, 1]})"), "flattens");
    refused(keyed(R"({"scale": 1})", turn_about_z(5)), "same steps");
    refused(keyed(R"({"scale": 1})", "{}"), "same steps");
    refused(R"("motion": [{"time": 1, "transform": []}, {"time": 0, "transform": []}])", "after the one before");
}

TEST_CASE("instances share one copy of a mesh") {
    std::string mesh = "v 0 0 0\nv 1 0 0\nv 0 1 0\n", shapes = R"({"type": "mesh", "file": "./many.obj"})";
    for (int i = 0; i < 1000; ++i) mesh += "f 1 2 3\n";
    for (int i = 1; i < 50; ++i)
        shapes +=
            fmt::format(R"(, {{"type": "instance", "object": "many", "transform": [{{"translate": [{}, 0, 0]}}]}})", i);
    const LoadedScene scene(placed_json(shapes, R"("many": {"type": "mesh", "file": "many.obj"})"), {},
                            {{"many.obj", mesh}});
    const World& world = scene.job.scene->surfaces.world;
    CHECK(world.geometries.size() == 1);
    CHECK(world.triangle_count() == 50'000);
    Hit hit{};
    CHECK(scene.job.scene->intersect({{37.2f, 0.2f, 1}, {0, 0, -1}}, hit));
    CHECK(hit.instance == 37);
}

TEST_CASE("a group's emission is a default, an instance's replaces, and flips cancel") {
    const LoadedScene scene(placed_json(R"(
        {"type": "group", "emission": 1, "flip": true, "shapes": [{"type": "sphere"}, {"type": "instance", "object": "lamp"}]},
        {"type": "instance", "object": "lamp", "emission": 3})",
                                        R"("lamp": {"type": "sphere", "emission": 2, "flip": true})"));
    const Surfaces& surfaces = scene.job.scene->surfaces;
    REQUIRE(surfaces.bindings.size() == 3);
    for (uint32_t i = 0; i < 3; ++i) {
        CHECK(surfaces.finish(i, 0).emission.average().x == float(i + 1));
        CHECK(surfaces.world.instances[i].flipped == (i != 1));
    }
}

TEST_CASE("a mirrored box or sphere keeps its outside outside") {
    for (const std::string shape : {R"("box", "min": [-1, -1, -1], "max": [1, 1, 1])", R"("sphere")"})
        for (const std::string& mirror :
             {std::string(R"("transform": [{"scale": [1, 1, -2]}])"), keyed(R"({"scale": -1})", R"({"scale": -2})")}) {
            const std::string json = placed_json(fmt::format(R"({{"type": {}, "emission": 1, {}}})", shape, mirror));
            CHECK(render(json, "path", 1, {"film.width=9", "film.height=9"}).rgb(4, 4).x == 1);
        }
}

TEST_CASE("cycles, unknown objects and runaway nesting are refused") {
    const std::string use = R"({"type": "instance", "object": "lamp"})";
    check_refusal(placed_json("", R"("lamp": )" + use), "'lamp' contains itself");
    check_refusal(
        placed_json(use, R"("lamp": {"type": "group", "shapes": [{"type": "instance", "object": "b"}]}, "b": )" + use),
        "contains itself");
    check_refusal(placed_json(use, R"("lamb": {"type": "sphere"})"), "'lamb'");
    check_refusal(placed_json("", nested_objects(30, 10)), "multiply to more than the limit");
    check_refusal(placed_json("", nested_objects(60, 1)), "nest deeper");
    const LoadedScene allowed(placed_json(R"({"type": "instance", "object": "o3"})", nested_objects(3, 4)));
    CHECK(allowed.job.scene->surfaces.world.instances.size() == 64);
}

}  // namespace kaustik::test
